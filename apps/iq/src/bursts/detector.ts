import { CellReader } from "../dsp/envelope.js";
import { CELL, NO_OFFSET, WINDOW } from "./noise.js";

/** A run of loud cells, in samples. It grows until it is closed. */
export interface Span {
  readonly start: number;
  end: number;
  closed: boolean;
}

/** Finds where the power of a sliding window passes a threshold, and joins runs that lie close together. */
export class Detector {
  /** In order. Only the last can be open. The caller removes closed ones from the front. */
  readonly spans: Span[] = [];
  threshold = Number.POSITIVE_INFINITY;
  offset = NO_OFFSET;
  readonly #reader = new CellReader(CELL);
  readonly #cells = this.#reader.space.reserveSamples(this.#reader.mostCells);
  readonly #gap: number;
  /** The power of the latest cells, each at its number modulo `WINDOW`. */
  readonly #window = new Float64Array(WINDOW);
  #next = 0;
  #open: Span | undefined;

  constructor(gap: number) {
    this.#gap = gap;
  }

  get nonFiniteSamples(): number {
    return this.#reader.nonFiniteSamples;
  }

  push(block: Float32Array): void {
    for (const count of this.#reader.push(block)) this.#scan(count);
    // The window may yet turn loud and claim cells that it already covers.
    if (this.#open && (this.#next - WINDOW) * CELL - this.#open.end > this.#gap) this.#close();
  }

  end(): void {
    if (this.#reader.end() > 0) this.#scan(1);
    if (this.#open) this.#open.end = Math.min(this.#open.end, this.#reader.samples);
    this.#close();
  }

  #scan(count: number): void {
    const { space, address } = this.#reader;
    space.kernel.subtract(address, count * CELL, this.offset.i, this.offset.q);
    space.kernel.meanAndPeak(address, count, CELL, this.#cells);
    const cells = space.floats(this.#cells, 2 * count);
    const window = this.#window;
    const first = this.#next % WINDOW;
    const limit = this.threshold * WINDOW;
    for (let index = 0; index < count; index++) {
      window[(first + index) % WINDOW] = cells[2 * index]!;
      if (window[0]! + window[1]! + window[2]! + window[3]! > limit) this.#claim(this.#next + index);
    }
    this.#next += count;
  }

  /** Adds the loud cells of the window that ends with cell `last`. */
  #claim(last: number): void {
    const unclaimed = this.#open ? this.#open.end / CELL : 0;
    for (let cell = Math.max(unclaimed, last - WINDOW + 1); cell <= last; cell++) {
      if (!(this.#window[cell % WINDOW]! > this.threshold)) continue;
      const start = cell * CELL;
      if (this.#open && start - this.#open.end <= this.#gap) {
        this.#open.end = start + CELL;
      } else {
        this.#close();
        this.#open = { start, end: start + CELL, closed: false };
        this.spans.push(this.#open);
      }
    }
  }

  #close(): void {
    if (this.#open) this.#open.closed = true;
    this.#open = undefined;
  }
}
