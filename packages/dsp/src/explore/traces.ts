import type { TaskOptions } from "../base/task.js";
import { Mixer } from "../filters/mixer.js";
import { stage } from "../stages/filtered.js";
import { resample } from "../stages/stages.js";
import type { Channel } from "./channel.js";
import { type Seekable, type Span, streamOf } from "./seekable.js";

const NAMES = ["amplitude", "frequency", "phase", "i", "q"] as const;
const [AMPLITUDE, FREQUENCY, PHASE, I, Q] = [0, 3, 6, 9, 12];

export interface Traces {
  /** The middle of the first column, and the distance to the next, in the capture's samples. */
  readonly start: number;
  readonly step: number;
  readonly columns: number;
  /** With one point in a column, its least, mean and most are the same. */
  readonly pointsPerColumn: number;
  /**
   * For each column and each name: the least, the mean and the most. Full scale is 1, frequency is in cycles a sample
   * from the capture's centre, and phase is in radians. The means of those two are weighted by amplitude.
   */
  readonly values: Float32Array;
  readonly names: typeof NAMES;
}

/** How many of a channel's samples the resampler needs on each side, before its output is true. */
const SETTLING = 32;
const MOST_SMOOTHING = 32;

/** Gathers points into columns. */
class Columns {
  readonly values: Float32Array;
  count = 0;
  readonly #column = new Float64Array(3 * NAMES.length);
  #points = 0;
  #turnI = 0;
  #turnQ = 0;

  /** `frequencyOf` takes the turn from one point to the next, in radians. */
  constructor(
    most: number,
    private readonly pointsPerColumn: number,
    private readonly frequencyOf: (turn: number) => number,
  ) {
    this.values = new Float32Array(most * this.#column.length);
    this.#reset();
  }

  add(i: number, q: number, lastI: number, lastQ: number): void {
    const turnI = i * lastI + q * lastQ;
    const turnQ = q * lastI - i * lastQ;
    this.#note(AMPLITUDE, Math.sqrt(i * i + q * q));
    this.#note(FREQUENCY, Math.atan2(turnQ, turnI));
    this.#note(PHASE, Math.atan2(q, i));
    this.#note(I, i);
    this.#note(Q, q);
    this.#turnI += turnI;
    this.#turnQ += turnQ;
    if (++this.#points === this.pointsPerColumn) this.flush();
  }

  flush(): void {
    if (this.#points === 0) return;
    const column = this.#column;
    for (let mean = 1; mean < column.length; mean += 3) column[mean]! /= this.#points;
    column[FREQUENCY + 1] = Math.atan2(this.#turnQ, this.#turnI);
    column[PHASE + 1] = Math.atan2(column[Q + 1]!, column[I + 1]!);
    for (let at = FREQUENCY; at < FREQUENCY + 3; at++) column[at] = this.frequencyOf(column[at]!);
    this.values.set(column, this.count++ * column.length);
    this.#reset();
  }

  #note(at: number, value: number): void {
    const column = this.#column;
    if (value < column[at]!) column[at] = value;
    column[at + 1]! += value;
    if (value > column[at + 2]!) column[at + 2] = value;
  }

  #reset(): void {
    for (let at = 0; at < this.#column.length; at += 3) this.#column.set([Infinity, 0, -Infinity], at);
    this.#points = this.#turnI = this.#turnQ = 0;
  }
}

const finite = (value: number) => (Number.isFinite(value) ? value : 0);

/** The amplitude, frequency, phase, I and Q of one channel over a span. The capture must have a sample rate. */
export async function traces(
  samples: Seekable,
  { start, end }: Span,
  channel: Channel,
  mostColumns: number,
  options: TaskOptions = {},
): Promise<Traces> {
  const rate = samples.info.sampleRate!.value;
  const { shift = 0, resample: narrow = rate } = channel;
  // A narrow channel has few samples for its detail, so more are put between them. A whole band shows its own.
  const wanted = Math.ceil((2 * mostColumns * rate) / ((end - start) * narrow));
  const smoothing = narrow === rate ? 1 : Math.min(wanted, MOST_SMOOTHING);
  const step = rate / (narrow * smoothing);
  const margin = Math.ceil((SETTLING * rate) / narrow);
  const read = { start: Math.max(0, start - margin), end: Math.min(samples.info.samples, end + margin) };

  let iq = streamOf(samples, read, options);
  // The mixer counts from the capture's start, so that the phase at one time is the same in every span.
  if (shift !== 0) iq = stage(iq, (info) => ({ filter: new Mixer(shift, rate, read.start), info }));
  iq = resample(resample(iq, narrow), narrow * smoothing);

  const first = Math.floor((start - read.start) / step);
  const after = Math.ceil((end - read.start) / step) + 1;
  const pointsPerColumn = Math.ceil((after - first) / mostColumns);
  const columns = new Columns(mostColumns, pointsPerColumn, (turn) => shift / rate + turn / (2 * Math.PI * step));
  let [point, lastI, lastQ] = [0, 0, 0];
  for await (const block of iq) {
    for (let at = 0; at < block.length; at += 2, point++) {
      const i = finite(block[at]!);
      const q = finite(block[at + 1]!);
      if (point >= first && point < after) columns.add(i, q, lastI, lastQ);
      lastI = i;
      lastQ = q;
    }
  }
  columns.flush();
  return {
    start: read.start + (first + (pointsPerColumn - 1) / 2) * step,
    step: step * pointsPerColumn,
    columns: columns.count,
    pointsPerColumn,
    values: columns.values.subarray(0, columns.count * 3 * NAMES.length),
    names: NAMES,
  };
}
