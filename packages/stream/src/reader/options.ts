import type { Limits, ParseError } from "@bin/core";
import type { BytePattern } from "../sources/byte-pattern.js";

export interface StreamLimits extends Limits {
  /** The most bytes that one value may hold; those that `skip` releases do not count. Default 64 MiB. */
  readonly maxBuffer?: number | undefined;
}

export interface SourceOptions {
  /** Aborting closes the source, and the pending or next call rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Leaves the source open when reading stops, so that a socket can still carry a reply. */
  readonly keepOpen?: boolean | undefined;
}

/** A run of bytes that resynchronisation passed over. */
export interface Skipped {
  readonly offset: number;
  readonly length: number;
  /** Why the value at `offset` was bad. */
  readonly error: ParseError;
}

export interface ResyncOptions {
  /** Bytes that every value starts with. Without them, every offset is tried. */
  readonly sync?: BytePattern | undefined;
  /** Called once for each run of skipped bytes, when the next good value or the end of the input is reached. */
  readonly onSkip?: ((skipped: Skipped) => void) | undefined;
}

export interface DecoderOptions extends StreamLimits {
  /** After a bad value, carries on at the next good one instead of failing. */
  readonly resync?: boolean | ResyncOptions | undefined;
}

export interface DecodeOptions extends DecoderOptions, SourceOptions {}

export interface ReaderOptions extends StreamLimits, SourceOptions {}
