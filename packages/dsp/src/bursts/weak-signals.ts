import { CELL, type Noise, STRETCH } from "./noise.js";

/** Stretches in the long window. */
export const LONG_WINDOW = 4;
/** 3 dB. A stretch under this is no part of a weak signal. */
const FAINT_MARGIN = 2;
/** 4.8 dB, which a signal at 6 dB passes all the time. */
const WEAK_MARGIN = 3;

/** Signals that rose above the noise, but too little to become bursts. */
export interface LeftOut {
  count: number;
  /** Where the first begins, in samples. */
  start: number;
  /** How many times the floor the strongest one's power is. */
  margin: number;
}

/**
 * Judges power over a long window, in which noise swings less. Where the detector's short window needs a high threshold,
 * this finds the signals that stay under it.
 */
export class WeakSignals {
  readonly leftOut: LeftOut = { count: 0, start: 0, margin: 0 };
  /** Those since the latest loud sample. They are not left out after all if its burst goes on. */
  #recent: LeftOut = { count: 0, start: 0, margin: 0 };
  /** The latest stretches since one that the short window claimed, each over the floor. */
  readonly #levels: number[] = [];
  #faint: { readonly start: number; margin: number } | undefined;
  /** The end of the latest stretch that is part of a burst, or follows one before the power has fallen. */
  #burstEnd = Number.NEGATIVE_INFINITY;
  #i = 0;
  #q = 0;
  #power = 0;

  /** Takes the means of one cell, measured from the DC offset. */
  addCell(i: number, q: number, power: number): void {
    this.#i += i / STRETCH;
    this.#q += q / STRETCH;
    this.#power += power / STRETCH;
  }

  /** Ends the stretch before sample `end`, and says whether the long window that ends there holds a signal. */
  endStretch(end: number, claimed: boolean, { floor, drift, longMargins }: Noise): boolean {
    const { sure = Infinity, likely = Infinity } = longMargins ?? {};
    const level = (this.#power - Math.min(drift, this.#i ** 2 + this.#q ** 2)) / floor;
    this.#i = this.#q = this.#power = 0;
    const levels = this.#levels;
    if (claimed) levels.length = 0;
    else if (levels.push(level) > LONG_WINDOW) levels.shift();

    const start = end - LONG_WINDOW * STRETCH * CELL;
    const mean = levels.length < LONG_WINDOW ? 0 : levels.reduce((sum, value) => sum + value) / LONG_WINDOW;
    const found = mean > Math.max(WEAK_MARGIN, sure) && levels.every((value) => value > FAINT_MARGIN);
    if (found || claimed) {
      this.#faint = undefined;
      this.#burstEnd = end;
    } else if (mean <= Math.max(FAINT_MARGIN, likely)) {
      this.#endFaint();
    } else if (start <= this.#burstEnd) {
      this.#burstEnd = end;
    } else {
      this.#faint ??= { start, margin: 0 };
      this.#faint.margin = Math.max(this.#faint.margin, mean);
    }
    return found;
  }

  /** Another loud sample has come. If it `continues` a burst, that burst holds whatever lay between. */
  settle(continues: boolean): void {
    const { leftOut } = this;
    const { count, start, margin } = this.#recent;
    if (count === 0) return;
    this.#recent = { count: 0, start: 0, margin: 0 };
    if (continues) return;
    if (leftOut.count === 0) leftOut.start = start;
    leftOut.count += count;
    leftOut.margin = Math.max(leftOut.margin, margin);
  }

  end(): void {
    this.#endFaint();
    this.settle(false);
  }

  #endFaint(): void {
    if (!this.#faint) return;
    if (this.#recent.count++ === 0) this.#recent.start = this.#faint.start;
    this.#recent.margin = Math.max(this.#recent.margin, this.#faint.margin);
    this.#faint = undefined;
  }
}
