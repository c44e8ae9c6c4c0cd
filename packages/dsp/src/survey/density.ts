import type { CellReader } from "../filters/envelope.js";

/** How many samples fell in each cell of the I/Q plane, from `-reach` to `reach` both ways. */
export interface Density {
  /** `size` rows of `size` counts, by ascending Q and then I. */
  readonly counts: Float64Array;
  readonly size: number;
  readonly reach: number;
}

/** Fixed by the kernel. */
const SIZE = 512;
const STRIDE = 528;
/** The kernel's counters are emptied long before one could overflow. */
const SAMPLES_PER_FLUSH = 2 ** 30;

/** Counts every sample. The grid starts tiny and doubles its reach until it holds them all, whatever their scale. */
export class DensityRecorder {
  readonly #reader: CellReader;
  readonly #grid: number;
  #counts: Float64Array = new Float64Array(SIZE * SIZE);
  #reach = 2 ** -60;
  #unflushed = 0;
  #counted = 0;

  constructor(reader: CellReader) {
    this.#reader = reader;
    this.#grid = reader.space.reserve(4 * SIZE * STRIDE);
  }

  /** Takes the reader's cells. */
  add(cells: number): void {
    const { space, address, cellSize } = this.#reader;
    const count = cells * cellSize;
    const largest = space.kernel.largestPart(address, count);
    if (largest >= this.#reach) this.#widen(2 ** (Math.floor(Math.log2(largest)) + 1) / this.#reach);
    space.kernel.countOnGrid(address, count, SIZE / 2 / this.#reach, this.#grid);
    this.#counted += count;
    this.#unflushed += count;
    if (this.#unflushed >= SAMPLES_PER_FLUSH) this.#flush();
  }

  end(): Density {
    this.#flush();
    // The zeros that stood in for NaN, or filled the last cell, were no samples.
    const { samples, nonFiniteSamples } = this.#reader;
    this.#counts[(SIZE / 2) * SIZE + SIZE / 2]! -= this.#counted - samples + nonFiniteSamples;
    return { counts: this.#counts, size: SIZE, reach: this.#reach };
  }

  #flush(): void {
    if (this.#unflushed === 0) return;
    const grid = this.#reader.space.counters(this.#grid, SIZE * STRIDE);
    const counts = this.#counts;
    for (let row = 0; row < SIZE; row++) {
      for (let column = 0; column < SIZE; column++) counts[row * SIZE + column]! += grid[row * STRIDE + column]!;
    }
    grid.fill(0);
    this.#unflushed = 0;
  }

  #widen(factor: number): void {
    this.#flush();
    const place = (index: number) => Math.floor((index - SIZE / 2) / factor) + SIZE / 2;
    if (this.#counted > 0) this.#counts = regrouped(this.#counts, SIZE, SIZE, place);
    this.#reach *= factor;
  }
}

function regrouped(counts: Float64Array, size: number, newSize: number, place: (index: number) => number) {
  const result = new Float64Array(newSize * newSize);
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell]! > 0) result[place(Math.floor(cell / size)) * newSize + place(cell % size)]! += counts[cell]!;
  }
  return result;
}

/** The histograms of I and of Q. */
export function marginals({ counts, size }: Density): { i: Float64Array; q: Float64Array } {
  const i = new Float64Array(size);
  const q = new Float64Array(size);
  for (let cell = 0; cell < counts.length; cell++) {
    if (counts[cell] === 0) continue;
    i[cell % size]! += counts[cell]!;
    q[Math.floor(cell / size)]! += counts[cell]!;
  }
  return { i, q };
}

/** Cells are never made wider than this many, or a few clean constellation points would become slabs. */
const WIDEST_CELL = 32;
const LEAST_CELLS = 128;

/**
 * Makes cells as wide as the step between sample values, since finer ones would show 8-bit samples as a comb, and
 * wider still when samples are too few to fill them.
 */
export function coarsened(density: Density, samples: number): Density {
  const { i } = marginals(density);
  const used = [...i.keys()].filter((index) => i[index]! > 0);
  const steps = used.slice(1).map((index, before) => index - used[before]!);
  const step = steps.sort((a, b) => a - b)[steps.length >> 1] ?? 1;
  const wanted = step > WIDEST_CELL ? 1 : step;
  const sparse = density.size / Math.max(LEAST_CELLS, Math.sqrt(samples) / 2);
  const factor = 2 ** Math.round(Math.log2(Math.max(1, wanted, sparse)));
  const size = density.size / factor;
  const counts = regrouped(density.counts, density.size, size, (index) => Math.floor(index / factor));
  return { counts, size, reach: density.reach };
}

/** The largest |I| or |Q|, to the next cell's edge. */
export function extent(density: Density): number {
  const { i, q } = marginals(density);
  const half = density.size / 2;
  const distances = [...i.keys()].map((index) => (i[index]! + q[index]! > 0 ? Math.abs(index + 0.5 - half) + 0.5 : 1));
  return (Math.max(...distances) / half) * density.reach;
}
