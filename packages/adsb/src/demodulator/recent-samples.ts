import { CELL, HELD_SAMPLES, type Kernel } from "./kernel.js";

/** A filter reaches back before the first sample, so there is silence there. */
const LEAD_IN = 2 * CELL;
/** The loudness of a cell that is just loud, as in kernels/steps/background.ts. */
const LOUD = 256;

const isLoud = (words: Int32Array, cell: number, length: number) =>
  ((words[4 * (cell + length) - 1]! - words[4 * cell - 1]!) | 0) >= length * LOUD;

/** The latest samples, in the kernel's memory, and how loud each cell of them is. Places count from the stream's start. */
export class RecentSamples {
  /** The first sample that is held: a whole number of cells. */
  origin = -LEAD_IN;
  /** How many samples have come. */
  end = 0;
  /** How many cells are whole, and have been measured. */
  cells = 0;
  /** Samples that were NaN or infinite, and were read as zero. */
  unusable = 0;
  /** The fourth word of each cell is the total loudness up to its end. */
  readonly #words: Int32Array;

  /** A cell is loud if it has `loud` times the power of the noise. */
  constructor(
    private readonly kernel: Kernel,
    private readonly loud: number,
  ) {
    this.#words = new Int32Array(kernel.cells.buffer, kernel.cells.byteOffset, kernel.cells.length);
  }

  /** Adds at most `BLOCK_SAMPLES`. The cells before `firstNeeded` may be dropped to make room. */
  add(block: Float32Array, firstNeeded: number): void {
    if (this.end - this.origin + block.length / 2 > HELD_SAMPLES) this.#dropBefore(firstNeeded);
    const { steps, samples, cells } = this.kernel;
    samples.set(block, 2 * (this.end - this.origin));
    this.end += block.length / 2;

    const first = this.#indexOf(this.cells);
    const count = Math.floor(this.end / CELL) - this.cells;
    this.unusable += steps.measureCells(samples.byteOffset + 8 * CELL * first, count, cells.byteOffset + 16 * first);
    steps.followBackground(cells.byteOffset + 16 * first, count, this.loud);
    this.cells += count;
  }

  /** The magnitudes of samples that are held, less the DC offset. */
  magnitudes(first: number, count: number): number[] {
    const { samples, cells } = this.kernel;
    const cell = 4 * this.#indexOf(Math.floor(first / CELL));
    const found: number[] = [];
    for (let at = 2 * (first - this.origin); found.length < count; at += 2) {
      const i = samples[at]! - cells[cell]!;
      const q = samples[at + 1]! - cells[cell + 1]!;
      found.push(Math.sqrt(i * i + q * q));
    }
    return found;
  }

  /**
   * The first cell from `from` up to `to` that starts a run of `length` cells which is loud on the whole; or `to`. The run's
   * first quarter must be loud too, or the noise before every frame would be searched.
   */
  nextLoud(from: number, to: number, length: number): number {
    return this.#next(true, from, to, length);
  }

  nextQuiet(from: number, to: number, length: number): number {
    return this.#next(false, from, to, length);
  }

  #next(loud: boolean, from: number, to: number, length: number): number {
    const words = this.#words;
    const first = this.#indexOf(from);
    const last = this.#indexOf(to);
    const quarter = Math.ceil(length / 4);
    let cell = first;
    while (cell < last && (isLoud(words, cell, length) && isLoud(words, cell, quarter)) !== loud) cell++;
    return from + cell - first;
  }

  #indexOf(cell: number): number {
    return (cell - this.origin / CELL) | 0;
  }

  #dropBefore(cell: number): void {
    const dropped = this.#indexOf(cell);
    this.kernel.samples.copyWithin(0, 2 * CELL * dropped, 2 * (this.end - this.origin));
    this.#words.copyWithin(0, 4 * dropped, 4 * this.#indexOf(this.cells));
    this.origin = cell * CELL;
  }
}
