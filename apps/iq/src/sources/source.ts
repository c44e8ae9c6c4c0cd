import type { Reader } from "@bin/stream";
import type { SampleFormat } from "../samples/format.js";

/** Bytes from a file, a pipe or a radio. */
export interface Source {
  /** For messages: the path as given, or `stdin`. */
  readonly name: string;
  /** Absent for stdin, rtl_tcp and a zip's member. It may end in .gz, though the bytes here are unpacked. */
  readonly path?: string;
  /** The name that may tell what the bytes are: the path, or a member's name in a zip. */
  readonly fileName?: string;
  /** The first bytes, which the reader has not passed: 64 KiB of a file, 512 or more of a stream, or all there is. */
  readonly head: Uint8Array;
  /** Known only for a plain file, and then `reader.skip` seeks. */
  readonly size?: number;
  /** Set when the protocol fixes the format. The bytes are then raw samples, and `head` is empty. */
  readonly format?: SampleFormat;
  readonly reader: Reader;
  close(): Promise<void>;
}
