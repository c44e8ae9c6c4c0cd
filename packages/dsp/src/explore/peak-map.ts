import { type PeakMeter, SILENT } from "./peak-meter.js";
import type { Span } from "./seekable.js";

/** 16 MiB. */
const MOST_LEVELS = 2 ** 23;
/** In FFTs. A shorter cell is as quickly measured again. */
const SHORTEST_CELL = 16;

export const cellLengthFor = (samples: number, size: number): number =>
  Math.max(SHORTEST_CELL * size, Math.ceil(samples / Math.floor(MOST_LEVELS / size)));

/**
 * A spectrogram of a whole capture in cells of equal length, which are measured when they are first needed. It has a
 * fixed size, and spares coarse views from reading the capture more than once.
 */
export class PeakMap {
  readonly cellLength: number;
  readonly #levels: Int16Array;
  /** The highest level of each cell that has been measured. */
  readonly #highest = new Map<number, number>();
  readonly #underWay = new Map<number, Promise<unknown>>();

  constructor(
    private readonly samples: number,
    readonly size: number,
  ) {
    this.cellLength = cellLengthFor(samples, size);
    this.#levels = new Int16Array(Math.ceil(samples / this.cellLength) * size);
  }

  has(span: Span): boolean {
    return this.#cellsOf(span).every((cell) => this.#highest.has(cell));
  }

  /** The highest level in or near a span, of those that are known. */
  highest(span: Span): number {
    return this.#cellsOf(span).reduce((most, cell) => Math.max(most, this.#highest.get(cell) ?? SILENT), SILENT);
  }

  /** Writes each bin's highest level in the cells that a span touches. */
  async read(span: Span, meter: PeakMeter, levels: Int16Array): Promise<void> {
    levels.fill(SILENT);
    for (const cell of this.#cellsOf(span)) {
      const own = this.#levels.subarray(cell * this.size, (cell + 1) * this.size);
      // Another reader may be measuring this cell, and may give up.
      while (!this.#highest.has(cell)) await (this.#underWay.get(cell) ?? this.#measure(cell, meter, own));
      for (let bin = 0; bin < own.length; bin++) if (own[bin]! > levels[bin]!) levels[bin] = own[bin]!;
    }
  }

  async #measure(cell: number, meter: PeakMeter, levels: Int16Array): Promise<void> {
    const start = cell * this.cellLength;
    const length = Math.min(this.cellLength, this.samples - start);
    const work = meter.measure(start, length, meter.framesFor(length), levels).then(() => {
      this.#highest.set(
        cell,
        levels.reduce((most, level) => Math.max(most, level)),
      );
    });
    const settled = work.finally(() => this.#underWay.delete(cell));
    this.#underWay.set(cell, Promise.allSettled([settled]));
    await settled;
  }

  #cellsOf({ start, end }: Span): number[] {
    const first = Math.floor(start / this.cellLength);
    const after = Math.ceil(Math.min(end, this.samples) / this.cellLength);
    return Array.from({ length: after - first }, (_, index) => first + index);
  }
}
