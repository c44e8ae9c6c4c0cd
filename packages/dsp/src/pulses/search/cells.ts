import { CELL, type Memory, MOMENTS, Moments, POWER } from "./memory.js";

/** The moments of each cell of the samples that are held. They lie in the kernel's memory, so a cell costs no object. */
export class Cells {
  nonFiniteSamples = 0;
  count = 0;
  readonly #cell = new Moments();

  constructor(private readonly memory: Memory) {}

  /** The result is overwritten by the next call. */
  at(index: number): Moments {
    return this.#cell.load(this.memory.cells, MOMENTS * index);
  }

  /** Measures the next cell, which has this many samples. */
  add(samples: number): void {
    const { kernel, cells } = this.memory;
    const address = this.memory.samples.byteOffset + 8 * CELL * this.count;
    const output = cells.byteOffset + 4 * MOMENTS * this.count;
    kernel.moments(address, samples, 1, samples & ~3, output);
    if (Number.isFinite(cells[MOMENTS * this.count++ + POWER])) return;
    this.nonFiniteSamples += kernel.zeroNonFinite(address, samples);
    kernel.moments(address, samples, 1, samples & ~3, output);
  }

  dropFirst(count: number): void {
    this.memory.cells.copyWithin(0, MOMENTS * count, MOMENTS * this.count);
    this.count -= count;
  }
}
