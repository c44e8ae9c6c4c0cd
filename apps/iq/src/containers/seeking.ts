import type { FileReader } from "@bin/stream/node";
import type { Source } from "../sources/source.js";

export interface FileSource extends Source {
  readonly size: number;
  readonly reader: FileReader;
}

export const canSeek = (source: Source): source is FileSource => source.size !== undefined;

/** Passes over bytes, and returns false if the input ends first. */
export async function skipped({ reader }: Source, count: number): Promise<boolean> {
  try {
    await reader.skip(count);
    return true;
  } catch (error) {
    if (error instanceof Error && error.name === "ParseError") return false;
    throw error;
  }
}
