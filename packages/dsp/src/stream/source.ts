import { IqError } from "../base/errors.js";
import type { Task } from "../base/task.js";
import type { UnreadBytes } from "../base/threads.js";
import type { SampleInfo } from "../metadata/info.js";
import type { Scale } from "../samples/scale.js";

/** The file behind `bytes` stays open until `release`, even if its source is closed. */
export interface Loan {
  readonly bytes: UnreadBytes;
  release(): void;
}

/**
 * What lies behind an `IqStream`: metadata, and samples in their own format that are read once, in order. A file's bytes
 * go straight into a kernel's memory this way, with no pass through float32.
 */
export interface SampleSource {
  /** For messages. */
  readonly name: string;
  readonly info: SampleInfo;
  /** How cu8 maps to float, for reading and for writing. */
  readonly scale: Scale;
  /** The samples cannot be had again. An abort or a fault then ends them, and the work is finished. */
  readonly live: boolean;
  readonly task: Task;
  /**
   * Puts whole samples at the start of `target`, and returns how many. It may be fewer than fit; 0 is the end.
   *
   * A reader that passes `borrow` every time may be lent all the samples at its first read, if they lie in a plain file.
   * Reads then only count them. A wrapper that must see the samples simply does not pass it on.
   */
  read(target: Uint8Array, borrow?: (loan: Loan) => void): Promise<number>;
  /** The same samples from their start, if they can be read twice. The caller closes it. */
  readonly reopen?: (() => Promise<SampleSource>) | undefined;
  close(): Promise<void>;
}

/**
 * Gives the first source of a pipeline its duties: to heed an abort, save a live input's samples, and report progress
 * towards `total`. With null for that, an earlier source reports it.
 */
export function supervised(source: SampleSource, total: number | undefined | null = source.info.samples): SampleSource {
  const { name, task } = source;
  let done = 0;
  let ended = false;
  let isClosed = false;
  const closedError = () => new IqError("consumed", `${name}: it was closed before its end was read`);

  async function read(target: Uint8Array, borrow?: (loan: Loan) => void): Promise<number> {
    if (ended) return 0;
    try {
      await task.checkpoint(source);
      const samples = isClosed ? 0 : await source.read(target, borrow);
      if (isClosed) throw closedError();
      done += samples;
      if (done === 0) task.signal.throwIfAborted();
      ended = samples === 0;
      if (!ended && total !== null) task.progress(done, total);
      return samples;
    } catch (cause) {
      if (isClosed && !source.live) task.signal.throwIfAborted();
      const error = isClosed ? closedError() : cause;
      if (!source.live || done === 0) throw error;
      if (!task.signal.aborted && !task.isFault(error)) task.failAfter(error, done);
      ended = true;
      return 0;
    }
  }

  function close(): Promise<void> {
    isClosed = true;
    return source.close();
  }
  return { ...source, read, close };
}
