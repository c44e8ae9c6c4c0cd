import wasm from "../generated/envelope.js";
import { Workspace } from "../wasm/workspace.js";
import { pieces } from "./filter.js";

export interface EnvelopeKernel {
  zeroNonFinite(samples: number, count: number): number;
  meanAndPeak(samples: number, cells: number, cellSize: number, output: number): void;
  moments(samples: number, cells: number, output: number): void;
  subtract(samples: number, count: number, i: number, q: number): void;
  centre(samples: number, count: number, i: number, q: number, energy: number): number;
  largestPart(samples: number, count: number): number;
  countOnGrid(samples: number, count: number, scale: number, grid: number): void;
}

/** The most samples that a `CellReader` takes in at once. */
export const CELL_READER_PIECE = 8192;

/** Regroups samples into whole cells in the envelope kernel's memory, with zero in place of NaN and infinity. */
export class CellReader {
  nonFiniteSamples = 0;
  /** How many samples have been pushed. */
  samples = 0;
  readonly space = new Workspace<EnvelopeKernel>(wasm);
  /** Where the cells lie after each yield. */
  readonly address: number;
  /** The most cells that one yield gives. */
  readonly mostCells: number;
  #held = 0;

  constructor(readonly cellSize: number) {
    this.address = this.space.reserveSamples(CELL_READER_PIECE + cellSize);
    this.mostCells = Math.ceil(CELL_READER_PIECE / cellSize) + 1;
  }

  /** Yields the number of cells that are ready. */
  *push(block: Float32Array): Generator<number> {
    for (const piece of pieces(block, CELL_READER_PIECE)) {
      const inlet = this.address + 8 * this.#held;
      this.space.write(inlet, piece);
      this.nonFiniteSamples += this.space.kernel.zeroNonFinite(inlet, piece.length / 2);
      this.samples += piece.length / 2;
      this.#held += piece.length / 2;
      const cells = Math.floor(this.#held / this.cellSize);
      if (cells === 0) continue;
      yield cells;
      this.space.floats(this.address, 2 * this.#held).copyWithin(0, 2 * cells * this.cellSize);
      this.#held %= this.cellSize;
    }
  }

  /** Fills the last cell with zeros, and returns how many real samples it has. */
  end(): number {
    this.space.floats(this.address, 2 * this.cellSize).fill(0, 2 * this.#held);
    return this.#held;
  }
}
