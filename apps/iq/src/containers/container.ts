import type { CaptureInfo } from "../capture/capture.js";
import type { Job } from "../cli/job.js";
import type { Outputs } from "../output/outputs.js";
import type { SampleFormat } from "../samples/format.js";
import type { Source } from "../sources/source.js";

/** What a header or a file's name says about a capture. */
export interface Claims {
  readonly format?: SampleFormat;
  readonly sampleRate?: number;
  readonly centerFrequency?: number;
  readonly startTime?: bigint;
}

export interface Contents extends Claims, Partial<Pick<CaptureInfo, "notIq" | "annotations" | "sections" | "extra">> {
  /** Where the samples are, when that is another file (opened with `openSource`). Both get closed. */
  readonly source?: Source;
  /** The size of all the segments together, if it is known for certain before reading. */
  readonly dataBytes?: number;
  /** The bytes of one sample, when that is not two values: see `notIq`. */
  readonly frameBytes?: number;
  /**
   * Yields each run of sample bytes as its length, with the source's reader at its first byte; `Infinity` runs to the
   * end of the input. The run is read or skipped before the next is asked for, so a generator can parse what lies
   * between. A run that the input cuts short draws a warning, and is the last.
   */
  readonly segments: Iterable<number> | AsyncIterable<number>;
}

/** `format` is the one that --from or the name gives, if either does. */
export type ReadContainer = (source: Source, job: Job, format: SampleFormat | undefined) => Promise<Contents>;

export interface ContainerReader {
  readonly name: string;
  /** The file to open in place of `path`, such as the .sigmf-meta of a pair's base name. */
  locate?(path: string): string | undefined;
  /** Decides from `source.head` and `source.path`, without moving the reader. */
  recognises(source: Source): boolean;
  load(): Promise<ReadContainer>;
}

export interface SampleSink {
  /** Takes whole samples. If it throws, none of them count as written, and `finish` may still be called. */
  write(bytes: Uint8Array): Promise<void>;
  /** Completes headers and metadata. `samples` is how many were written. */
  finish(samples: number): Promise<void>;
}

/** `info.format` is the output's. The writer opens its files with `outputs.open`, and never commits them. */
export type WriteContainer = (path: string, info: CaptureInfo, outputs: Outputs, job: Job) => Promise<SampleSink>;

export interface ContainerWriter {
  readonly name: string;
  matches(path: string): boolean;
  /** `asked` is --to, and `input` is cf32 after a stage. Throws a `UsageError` for a format that it cannot hold. */
  chooseFormat(path: string, asked: SampleFormat | undefined, input: SampleFormat): SampleFormat;
  load(): Promise<WriteContainer>;
}
