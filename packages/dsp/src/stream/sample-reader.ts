import type { Reader } from "@bin/stream";
import type { Task } from "../base/task.js";
import { formatBytes, formatCount } from "../base/text.js";
import type { SampleFormat } from "../samples/format.js";

const SHORT_RUN_BYTES = 4096;

interface Bytes {
  readonly name: string;
  readonly reader: Reader & { seek?(offset: number): Promise<number> };
  readonly live?: boolean;
  /** Known only if the reader can seek. */
  readonly size?: number;
}

/** Joins runs of bytes into whole samples, however they arrive. */
export class SampleReader {
  readonly #sampleBytes: number;
  readonly #segments: Iterator<number> | AsyncIterator<number>;
  /** Bytes left in the current segment. */
  #left = 0;
  #isShort = false;
  #ended = false;
  /** The start of a sample whose end has not arrived. */
  #partial = new Uint8Array(0);

  /** `segments` gives the length of each run, with the reader at its start. `Infinity` runs to the end. */
  constructor(
    private readonly source: Bytes,
    segments: Iterable<number> | AsyncIterable<number>,
    format: SampleFormat,
    private readonly task: Task,
  ) {
    this.#sampleBytes = format.sampleBytes;
    this.#segments = Symbol.asyncIterator in segments ? segments[Symbol.asyncIterator]() : segments[Symbol.iterator]();
  }

  /** Returns the number of samples read: at least one, until the end. */
  async read(target: Uint8Array): Promise<number> {
    const room = target.length - (target.length % this.#sampleBytes);
    target.set(this.#partial);
    let filled = this.#partial.length;
    // A file's short runs are joined, as each would cost a write of its own. A stream's are not waited for.
    const wantsMore = () => filled < (this.source.size !== undefined && this.#isShort ? room : this.#sampleBytes);
    while (wantsMore() && (this.#left > 0 || (await this.#nextSegment()))) {
      const count = await this.source.reader.readInto(target.subarray(filled, Math.min(room, filled + this.#left)));
      if (count === 0) this.#endEarly();
      this.#left -= count;
      filled += count;
    }
    const spare = filled % this.#sampleBytes;
    if (spare > 0 || this.#partial.length > 0) this.#partial = Uint8Array.from(target.subarray(filled - spare, filled));
    if (filled === spare && spare > 0) {
      this.#partial = new Uint8Array(0);
      this.#warn(`the input ends in the middle of a sample; dropped the last ${formatCount(spare, "byte")}`);
    }
    return (filled - spare) / this.#sampleBytes;
  }

  /** Passes over samples, by seeking where the source can. Returns how many there were. */
  async skip(samples: number): Promise<number> {
    const wanted = samples * this.#sampleBytes;
    const scratch = new Uint8Array(this.source.size === undefined && wanted > 0 ? 65536 : 0);
    let skipped = 0;
    while (skipped < wanted && (this.#left > 0 || (await this.#nextSegment()))) {
      const { reader, size } = this.source;
      const reach = size === undefined ? scratch.length : Math.max(0, size - reader.offset);
      let count = Math.min(wanted - skipped, this.#left, reach);
      if (size === undefined) count = await reader.readInto(scratch.subarray(0, count));
      else await reader.seek!(reader.offset + count);
      if (count === 0) this.#endEarly();
      this.#left -= count;
      skipped += count;
      await this.task.checkpoint(this.source);
    }
    return Math.floor(skipped / this.#sampleBytes);
  }

  /** How many bytes of samples lie together from the reader's place on. */
  async leftInRun(): Promise<number> {
    await this.#nextSegment();
    return this.#left;
  }

  async #nextSegment(): Promise<boolean> {
    while (!this.#ended && this.#left === 0) {
      const { done, value } = await this.#segments.next();
      if (done) this.#ended = true;
      else [this.#left, this.#isShort] = [value, value < SHORT_RUN_BYTES];
    }
    return !this.#ended;
  }

  #endEarly(): void {
    const missing = this.#left;
    this.#ended = true;
    this.#left = 0;
    if (missing !== Infinity) this.#warn(`the input is cut short: ${formatBytes(missing)} of samples did not follow`);
  }

  #warn(message: string): void {
    // An abort cuts a live input anywhere, and that is its normal end.
    if (!this.task.signal.aborted) this.task.warn("cut-short", `${this.source.name}: ${message}`);
  }
}
