import wasm from "../generated/dc-blocker.js";
import { Workspace } from "../wasm/workspace.js";
import { type Filter, pieces } from "./filter.js";

interface DcBlockerKernel {
  zeroNonFinite(samples: number, count: number): number;
  subtractMean(samples: number, count: number, state: number, weight: number): void;
}

/** The time constant, in samples. It puts the notch's -3 dB points at 1/25,700 of the sample rate. */
const MEMORY = 4096;

/**
 * Subtracts a running mean. The mean starts as that of the first `MEMORY` samples, which are held back for it:
 * starting from zero would leave a decaying offset at the front of the output.
 */
export class DcBlocker implements Filter {
  nonFiniteSamples = 0;
  readonly #space = new Workspace<DcBlockerKernel>(wasm);
  readonly #samples = this.#space.reserveSamples(2 * MEMORY);
  readonly #mean = this.#space.reserve(16);
  #held = 0;
  #started = false;

  *push(block: Float32Array) {
    for (const piece of pieces(block, MEMORY)) {
      const address = this.#samples + 8 * this.#held;
      this.#space.write(address, piece);
      this.nonFiniteSamples += this.#space.kernel.zeroNonFinite(address, piece.length / 2);
      this.#held += piece.length / 2;
      if (this.#started || this.#held >= MEMORY) yield this.#release();
    }
  }

  *end() {
    if (this.#held > 0) yield this.#release();
  }

  #release(): Float32Array {
    const samples = this.#space.floats(this.#samples, 2 * this.#held);
    if (!this.#started) {
      const first = samples.subarray(0, 2 * MEMORY);
      const mean = this.#space.doubles(this.#mean, 2);
      for (const [index, value] of first.entries()) mean[index % 2]! += value / (first.length / 2);
      this.#started = true;
    }
    this.#space.kernel.subtractMean(this.#samples, this.#held, this.#mean, 1 / MEMORY);
    this.#held = 0;
    return samples;
  }
}
