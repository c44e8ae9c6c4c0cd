import type { Reader } from "@bin/stream";

const PIECE_BYTES = 65536;

/** Reads on for as long as every byte is `byte`, and returns whether that reaches the end of the input. */
export async function onlyPaddingFollows(reader: Reader, byte: number, pause: () => Promise<void>): Promise<boolean> {
  const piece = new Uint8Array(PIECE_BYTES);
  const padding = Buffer.alloc(PIECE_BYTES, byte);
  for (let count = await reader.readInto(piece); count > 0; count = await reader.readInto(piece)) {
    if (padding.compare(piece, 0, count, 0, count) !== 0) return false;
    await pause();
  }
  return true;
}
