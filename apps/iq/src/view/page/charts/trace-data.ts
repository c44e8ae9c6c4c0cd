import { framesIn } from "../../protocol/frames.js";
import { type Area, type Band, LIMITS, type Traces } from "../../protocol/messages.js";
import { clamp, inWholeSamples } from "../base/areas.js";
import { ask } from "../base/server.js";

export type Name = Traces["names"][number];
export const [LEAST, MEAN, MOST] = [0, 1, 2];

/** Below this share of the strongest amplitude, frequency and phase are mostly those of the noise. */
const WEAK = 0.3;
const OUTLIERS = 0.03;

export class TraceData {
  readonly strongest: number;
  readonly #strong: number;
  /** The frequencies that the signal mostly keeps to. */
  readonly #swing: Band;

  constructor(readonly traces: Traces) {
    const highest = (part: number) =>
      Math.max(...this.columns().map((column) => this.value("amplitude", column, part)));
    this.strongest = highest(MOST);
    this.#strong = WEAK * highest(MEAN);
    const strong = this.columns().filter((column) => this.isStrong(column));
    const quantile = (part: number, share: number) =>
      Float32Array.from(strong, (column) => this.value("frequency", column, part)).sort()[
        Math.floor(share * strong.length)
      ] ?? 0;
    this.#swing = { low: quantile(LEAST, OUTLIERS), high: quantile(MOST, 1 - OUTLIERS) };
  }

  static async of(area: Area, width: number, signal: AbortSignal): Promise<TraceData> {
    const columns = clamp(Math.round(width * devicePixelRatio), 1, LIMITS.columns);
    const response = await ask("traces", { ...inWholeSamples(area), columns }, signal);
    for await (const { head, body } of framesIn<Omit<Traces, "values">>(response.body!)) {
      return new TraceData({ ...head, values: new Float32Array(body.buffer) });
    }
    throw new Error("The answer was empty.");
  }

  /** The part of a band that shows the signal's swings in frequency large. */
  fitted(band: Band): Band {
    const { low, high } = this.#swing;
    const margin = Math.max(0.3 * (high - low), 0.1 * (band.high - band.low));
    const part = { low: Math.max(band.low, low - margin), high: Math.min(band.high, high + margin) };
    return part.low < part.high ? part : { low: band.low, high: band.high };
  }

  columns(): number[] {
    return Array.from({ length: this.traces.columns }, (_, column) => column);
  }

  value(name: Name, column: number, part = MEAN): number {
    const { names, values } = this.traces;
    return values[3 * (column * names.length + names.indexOf(name)) + part]!;
  }

  isStrong(column: number): boolean {
    return this.value("amplitude", column) >= this.#strong;
  }

  timeOf(column: number): number {
    return this.traces.start + column * this.traces.step;
  }

  columnAt(sample: number): number | undefined {
    const column = Math.round((sample - this.traces.start) / this.traces.step);
    return column >= 0 && column < this.traces.columns ? column : undefined;
  }
}
