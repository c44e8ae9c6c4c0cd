import type { Moments } from "./memory.js";

/** The background is the mean of about this many quiet cells. */
const MEMORY = 64;
/** A cell this many times weaker than the background shows that the background was a signal. */
const DROP = 2.5;
/** A loud cell is above the noise by this share of it, and by this many times as far as quiet cells stray. */
const LOUD = { rise: 0.35, spreads: 6 };
/** White noise in one cell strays by about this share of its power. */
const FIRST_SPREAD = 0.07;
/** Where there is no noise at all, rounding still leaves this share of the power. */
const ROUNDING = 1e-4;
/** Neighbouring samples of white noise are less alike than this. */
const WHITE = 0.3;

const squared = (a: number, b: number) => a * a + b * b;
const variance = (cell: Moments) => Math.max(0, cell.power - cell.i * cell.i - cell.q * cell.q);

/** What the receiver gives when nothing is sent: its DC offset and its noise. */
export class Background {
  i = 0;
  q = 0;
  noise = 0;
  /** A cell with more power than this is loud. */
  threshold = 0;
  /** How far a quiet cell's power strays from `noise`. Filtered noise strays further than white. */
  #spread = 0;
  /** How alike neighbouring samples are: near 0 for white noise, and 1 for a carrier. */
  #likeness = 1;
  #cells = 0;

  get isWhite(): boolean {
    return this.#likeness < WHITE;
  }

  /** A cell's power without the DC offset. */
  powerOf(cell: Moments): number {
    return variance(cell) + squared(cell.i - this.i, cell.q - this.q);
  }

  /** With `offsetInDoubt`, what was taken for DC may have been a carrier at the very centre. */
  isFarAbove(cell: Moments, offsetInDoubt: boolean): boolean {
    if (DROP * variance(cell) < this.noise) return true;
    return offsetInDoubt && DROP * cell.power < this.noise + squared(this.i, this.q);
  }

  restart(cell: Moments): void {
    this.i = cell.i;
    this.q = cell.q;
    this.noise = variance(cell);
    this.#spread = FIRST_SPREAD * this.noise;
    this.#cells = 0;
    this.learn(cell);
  }

  learn(cell: Moments): void {
    const weight = 1 / Math.min(++this.#cells, MEMORY);
    const power = variance(cell);
    const turn = Math.sqrt(squared(cell.turnReal - squared(cell.i, cell.q), cell.turnImaginary));
    this.#spread += (Math.abs(power - this.noise) - this.#spread) / MEMORY;
    this.#likeness += weight * ((power > 0 ? turn / power : 0) - this.#likeness);
    this.noise += weight * (power - this.noise);
    this.i += weight * (cell.i - this.i);
    this.q += weight * (cell.q - this.q);
    const rise = Math.max(LOUD.rise * this.noise, LOUD.spreads * this.#spread);
    this.threshold = this.noise + rise + ROUNDING * squared(this.i, this.q);
  }
}
