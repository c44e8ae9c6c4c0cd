import { resample, type Seekable, shift, slice, type TaskOptions } from "@bin/dsp";
import { type Span, TRACE_NAMES, type Traces } from "../../protocol/messages.js";
import type { Channel } from "./channel.js";

const [AMPLITUDE, FREQUENCY, PHASE, I, Q] = [0, 3, 6, 9, 12];

/** How many of a channel's samples the resampler needs on each side, before its output is true. */
const SETTLING = 32;
const MOST_SMOOTHING = 32;

/** Gathers points into columns. */
class Columns {
  readonly values: Float32Array;
  count = 0;
  readonly #column = new Float64Array(3 * TRACE_NAMES.length);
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
  const rate = samples.info.sampleRate!;
  const { shift: offset = 0, resample: narrow = rate } = channel;
  // A narrow channel has few samples for its detail, so more are put between them. A whole band shows its own.
  const wanted = Math.ceil((2 * mostColumns * rate) / ((end - start) * narrow));
  const smoothing = narrow === rate ? 1 : Math.min(wanted, MOST_SMOOTHING);
  const step = rate / (narrow * smoothing);
  const margin = Math.ceil((SETTLING * rate) / narrow);
  const read = {
    start: Math.min(start, Math.max(samples.oldest ?? 0, start - margin)),
    end: Math.min(samples.info.samples, end + margin),
  };

  const tuned = shift(slice(samples, { ...read, ...options }), offset);
  const iq = resample(resample(tuned, narrow), narrow * smoothing);
  // As if the shift had begun at the capture's start, so that the phase at one time is the same in every span.
  const angle = -2 * Math.PI * (((offset * read.start) / rate) % 1);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];

  const first = Math.floor((start - read.start) / step);
  const after = Math.ceil((end - read.start) / step) + 1;
  const pointsPerColumn = Math.ceil((after - first) / mostColumns);
  const columns = new Columns(mostColumns, pointsPerColumn, (turn) => offset / rate + turn / (2 * Math.PI * step));
  let [point, lastI, lastQ] = [0, 0, 0];
  for await (const block of iq) {
    for (let at = 0; at < block.length; at += 2, point++) {
      const i = finite(block[at]!) * cos - finite(block[at + 1]!) * sin;
      const q = finite(block[at]!) * sin + finite(block[at + 1]!) * cos;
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
    values: columns.values.subarray(0, columns.count * 3 * TRACE_NAMES.length),
    names: TRACE_NAMES,
  };
}
