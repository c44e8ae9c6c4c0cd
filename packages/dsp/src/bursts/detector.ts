import { CellReader } from "../filters/envelope.js";
import { GapRule, type Gaps } from "./gap.js";
import { CELL, NO_OFFSET, type Noise, STRETCH, WINDOW } from "./noise.js";
import { type LeftOut, LONG_WINDOW, WeakSignals } from "./weak-signals.js";

/** A window may yet turn loud and claim samples this far back. */
export const LOOK_BACK = LONG_WINDOW * STRETCH * CELL;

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
  offset = NO_OFFSET;
  #threshold = Number.POSITIVE_INFINITY;
  /** Set while the long window is in use. */
  #raisedNoise: Noise | undefined;
  readonly #weak = new WeakSignals();
  readonly #reader = new CellReader(CELL);
  readonly #cells = this.#reader.space.reserveSamples(2 * this.#reader.mostCells);
  readonly #gapRule: GapRule;
  /** The power of the latest cells, each at its number modulo `WINDOW`. */
  readonly #window = new Float64Array(WINDOW);
  #next = 0;
  /** The latest cell at which the short window was loud. */
  #lastLoud = Number.NEGATIVE_INFINITY;
  #open: Span | undefined;

  constructor(gaps: Gaps) {
    this.#gapRule = new GapRule(gaps);
  }

  setNoise(noise: Noise): void {
    this.offset = noise.offset;
    this.#threshold = noise.floor * noise.margin;
    this.#raisedNoise = noise.longMargins && noise;
  }

  get leftOut(): LeftOut {
    return this.#weak.leftOut;
  }

  get nonFiniteSamples(): number {
    return this.#reader.nonFiniteSamples;
  }

  push(block: Float32Array): void {
    for (const count of this.#reader.push(block)) this.#scan(count);
    if (this.#open && this.#next * CELL - LOOK_BACK - this.#open.end > this.#gapRule.gap) this.#close();
  }

  end(): void {
    if (this.#reader.end() > 0) this.#scan(1);
    if (this.#open) this.#open.end = Math.min(this.#open.end, this.#reader.samples);
    this.#close();
    this.#weak.end();
  }

  #scan(count: number): void {
    const { space, address } = this.#reader;
    space.kernel.subtract(address, count * CELL, this.offset.i, this.offset.q);
    // Only the long window needs the means of I and Q, which take longer.
    const noise = this.#raisedNoise;
    const [stride, power] = noise ? [4, 2] : [2, 0];
    if (noise) space.kernel.moments(address, count, this.#cells);
    else space.kernel.meanAndPeak(address, count, CELL, this.#cells);
    const cells = space.floats(this.#cells, stride * count);
    const window = this.#window;
    const first = this.#next % WINDOW;
    const limit = this.#threshold * WINDOW;
    for (let index = 0; index < count; index++) {
      window[(first + index) % WINDOW] = cells[stride * index + power]!;
      if (window[0]! + window[1]! + window[2]! + window[3]! > limit) this.#claim(this.#next + index);
      if (!noise) continue;
      this.#weak.addCell(cells[4 * index]!, cells[4 * index + 1]!, cells[4 * index + 2]!);
      const done = this.#next + index + 1;
      if (done % STRETCH === 0 && this.#weak.endStretch(done * CELL, this.#lastLoud >= done - STRETCH, noise)) {
        this.#add(done * CELL - LOOK_BACK, done * CELL);
      }
    }
    this.#next += count;
  }

  /** Adds the loud cells of the window that ends with cell `last`. */
  #claim(last: number): void {
    this.#lastLoud = last;
    const unclaimed = this.#open ? this.#open.end / CELL : 0;
    for (let cell = Math.max(unclaimed, last - WINDOW + 1); cell <= last; cell++) {
      if (this.#window[cell % WINDOW]! > this.#threshold) this.#add(cell * CELL, (cell + 1) * CELL);
    }
  }

  #add(start: number, end: number): void {
    if (this.#open && start - this.#open.end <= this.#gapRule.gap) {
      this.#open.end = end;
      this.#weak.settle(true);
    } else {
      this.#weak.settle(false);
      this.#close();
      this.#open = { start, end, closed: false };
      this.spans.push(this.#open);
    }
    this.#gapRule.add(start, end);
  }

  #close(): void {
    if (this.#open) this.#open.closed = true;
    this.#open = undefined;
    this.#gapRule.reset();
  }
}
