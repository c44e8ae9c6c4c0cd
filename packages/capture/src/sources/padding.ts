import type { Task } from "@bin/dsp/internal";
import type { Source } from "./source.js";

const PIECE_BYTES = 65536;

/** Reads on for as long as every byte is `byte`, and returns whether that reaches the end of the input. */
export async function onlyPaddingFollows(source: Source, byte: number, task: Task): Promise<boolean> {
  const { reader } = source;
  const piece = new Uint8Array(PIECE_BYTES);
  const padding = Buffer.alloc(PIECE_BYTES, byte);
  for (let count = await reader.readInto(piece); count > 0; count = await reader.readInto(piece)) {
    if (padding.compare(piece, 0, count, 0, count) !== 0) return false;
    await task.checkpoint(source);
  }
  return true;
}
