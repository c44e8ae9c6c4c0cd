import type { Task } from "@bin/dsp/internal";
import type { Source } from "./source.js";

export interface Compression {
  readonly name: "gzip" | "zstd";
  /** One raw capture in millions starts with the signature, so what follows it must make sense too. */
  isSound(head: Uint8Array): boolean;
  unpack(packed: Source, task: Task): AsyncIterable<Uint8Array>;
}

/** What a compressed file's name may end with. */
export const COMPRESSED_SUFFIX = /\.(gz|zst)$/i;

export const COMPRESSED_SUFFIXES = [".gz", ".zst"];

/** The compression whose signature these bytes start with. A zstd file may start with a frame of other data. */
export function signatureOf(head: Uint8Array): Compression["name"] | undefined {
  const [first = 0, second, third, fourth] = head;
  if (first === 0x1f && second === 0x8b && third === 8) return "gzip";
  if (first === 0x28 && second === 0xb5 && third === 0x2f && fourth === 0xfd) return "zstd";
  return first >> 4 === 5 && second === 0x2a && third === 0x4d && fourth === 0x18 ? "zstd" : undefined;
}
