import { Readable } from "node:stream";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { IqError } from "@bin/dsp";
import type { Task } from "@bin/dsp/internal";
import { reader } from "@bin/stream";
import { errorCode } from "../system/errors.js";
import type { Compression } from "./compression.js";
import type { Source } from "./source.js";

function inflates(head: Uint8Array): boolean {
  try {
    gunzipSync(head.subarray(0, 512), { finishFlush: constants.Z_SYNC_FLUSH });
    return true;
  } catch {
    return false;
  }
}

async function* gunzip({ reader: packed, name }: Source, task: Task): AsyncGenerator<Uint8Array, void> {
  const unpacker = createGunzip({ chunkSize: 128 * 1024 });
  /** The offset after the last byte that is not zero. zlib stops at a zero after a member, whatever follows it. */
  let dataEnd = 0;
  async function* watched() {
    let offset = 0;
    for await (const chunk of packed) {
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataEnd = offset + last + 1;
      offset += chunk.length;
      yield chunk;
    }
  }
  const feed = Readable.from(watched(), { objectMode: false });
  feed.on("error", (error) => unpacker.destroy(error)).pipe(unpacker);
  try {
    yield* reader(unpacker);
    const used = unpacker.bytesWritten;
    if (dataEnd <= used) for await (const _ of feed.unpipe()) if (dataEnd > used) break;
    if (dataEnd > used)
      task.warn("unread", `${name}: more data follows the gzip data and its padding, and was not read`);
  } catch (error) {
    const code = errorCode(error);
    if (!code?.startsWith("Z_")) throw error;
    if (code !== "Z_BUF_ERROR")
      throw new IqError("bad-input", `${name}: the gzip data is damaged (${(error as Error).message})`);
    if (!task.signal.aborted)
      task.warn("cut-short", `${name}: the gzip data is cut short; using the part that is there`);
  } finally {
    feed.destroy();
    unpacker.destroy();
  }
}

export const gzip: Compression = { name: "gzip", isSound: inflates, unpack: gunzip };
