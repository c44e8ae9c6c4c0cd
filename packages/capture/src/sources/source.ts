import type { SampleFormat, Tuning } from "@bin/dsp";
import type { Reader } from "@bin/stream";
import type { Retuner } from "./receiver/retuner.js";

/** Bytes from a file, a pipe or a radio. */
export interface Source {
  /** For messages: the path as given, `stdin` or `stream`. */
  readonly name: string;
  /** Absent for a stream, rtl_tcp and a zip's member. It may end in .gz, though the bytes here are unpacked. */
  readonly path?: string;
  /** The name that may tell what the bytes are: the path, or a member's name in a zip. */
  readonly fileName?: string;
  /** The bytes cannot be had again, as from a pipe, a device or a server. An abort then ends them, and throws nothing. */
  readonly live: boolean;
  /** The first bytes, which the reader has not passed: 64 KiB, or 512 of a live stream, or all there is. */
  readonly head: Uint8Array;
  /** Known only for a plain file, and then `reader.skip` seeks. */
  readonly size?: number;
  /** Set when the protocol fixes the format. The bytes are then raw samples, and `head` is empty. */
  readonly format?: SampleFormat;
  /** What a receiver knows of its samples. The time is this machine's, in nanoseconds since 1970 UTC. */
  readonly claims?: Tuning & { readonly startTime?: bigint };
  readonly reader: Reader;
  /** Present for a dongle or a server. */
  readonly retuner?: Retuner;
  /** For a plain file that is still open: its descriptor, which then outlasts `close` until it is released. */
  hold?(): { readonly fd: number; release(): void } | undefined;
  close(): Promise<void>;
}
