import { IqError } from "@bin/dsp";
import { formatBytes } from "@bin/dsp/internal";

/** One piece of a binary header that is parsed: a WAV chunk, GNU Radio's extras, a tar or .npy header. */
export const MAX_HEADER_BYTES = 2 ** 20;

/** A .sigmf-meta file, or everything that comes before a WAV's samples. */
export const MAX_METADATA_BYTES = 2 ** 27;

/** The chunks of a WAV, or the members of an archive. */
export const MAX_PARTS = 65536;

/** Refuses a size before any of it is read. */
export function checkSize(name: string, what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new IqError("limit", `${name}: ${what} claims ${formatBytes(bytes)}, and the limit is ${formatBytes(limit)}`);
}
