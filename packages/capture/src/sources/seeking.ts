import type { FileReader } from "@bin/stream/node";
import type { Source } from "./source.js";

export interface FileSource extends Source {
  readonly size: number;
  readonly reader: FileReader;
}

export const canSeek = (source: Source): source is FileSource => source.size !== undefined;

/** Passes over bytes, and returns false if the input ends first. */
export async function skipped({ reader }: Source, count: number): Promise<boolean> {
  try {
    // A header can claim up to 2^64. No input reaches the last offset that a reader can count to.
    await reader.skip(Math.min(count, Number.MAX_SAFE_INTEGER - reader.offset));
    return true;
  } catch (error) {
    if (error instanceof Error && error.name === "ParseError") return false;
    throw error;
  }
}
