// Lists the packets of a gzipped capture as it is unpacked. The file's header chooses the grammar of its packets.
import { createReadStream } from "node:fs";
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { enumeration, ref, skip, struct, terminated, u32be, u32le } from "@bin/core";
import { decode, reader, type Source } from "@bin/stream";

const header = terminated(enumeration(u32be, { big: 0xa1b2c3d4, little: 0xd4c3b2a1 }), skip(20));

const packet = (u32: typeof u32be) =>
  struct({ seconds: u32, microseconds: u32, captured: u32, length: u32, data: skip(ref("captured")) });
const packets = { big: packet(u32be), little: packet(u32le) };

async function* lines(chunks: Source) {
  await using capture = reader(chunks);
  const order = await capture.read(header);
  for await (const { seconds, microseconds, length } of decode(packets[order], capture)) {
    yield `${seconds}.${String(microseconds).padStart(6, "0")} ${length} bytes\n`;
  }
}

export const listPackets = (path: string, output: Writable): Promise<void> =>
  pipeline(createReadStream(path), createGunzip(), lines, output);
