import { Readable } from "node:stream";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import type { Job } from "../cli/job.js";
import { errorCode, IqError } from "../errors.js";
import type { Compression } from "./compression.js";
import { chunksOf } from "./stream-chunks.js";

function inflates(head: Uint8Array): boolean {
  try {
    gunzipSync(head.subarray(0, 512), { finishFlush: constants.Z_SYNC_FLUSH });
    return true;
  } catch {
    return false;
  }
}

async function* gunzip(packed: AsyncIterable<Uint8Array>, name: string, job: Job): AsyncGenerator<Uint8Array, void> {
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
    yield* chunksOf(unpacker);
    const used = unpacker.bytesWritten;
    if (dataEnd <= used) for await (const _ of feed.unpipe()) if (dataEnd > used) break;
    if (dataEnd > used) job.warn(`${name}: more data follows the gzip data and its padding, and was not read`);
  } catch (error) {
    const code = errorCode(error);
    if (!code?.startsWith("Z_")) throw error;
    if (code !== "Z_BUF_ERROR") throw new IqError(`${name}: the gzip data is damaged (${(error as Error).message})`);
    if (!job.signal.aborted) job.warn(`${name}: the gzip data is cut short; using the part that is there`);
  } finally {
    feed.destroy();
    unpacker.destroy();
  }
}

export const gzip: Compression = { name: "gzip", isSound: inflates, unpack: gunzip };
