import { type Filter, pieces } from "../filters/filter.js";
import { audioWorkspace, PIECE } from "./kernel.js";
import { Pairwise } from "./pairwise.js";
import type { Taps } from "./taps.js";

/** Slow enough to keep a pager's longest runs of equal bits. The corner is at 1.6 Hz. */
const OFFSET_SECONDS = 0.1;

/** Gives (frequency, 0), where a frequency of `fullScale` Hz is 1. */
export class Discriminator implements Filter {
  readonly #space = audioWorkspace();
  /** The last sample of the piece before, and then the piece. */
  readonly #input = this.#space.reserveSamples(1 + PIECE);
  readonly #output = this.#space.reserveSamples(PIECE);
  readonly #gain: number;

  constructor(rate: number, fullScale: number) {
    this.#gain = rate / (2 * Math.PI * fullScale);
  }

  *push(block: Float32Array) {
    for (const piece of pieces(block, PIECE)) {
      this.#space.write(this.#input + 8, piece);
      this.#space.kernel.discriminate(this.#input, piece.length / 2, this.#gain, this.#output);
      this.#space.write(this.#input, piece.subarray(-2));
      yield this.#space.floats(this.#output, piece.length);
    }
  }

  end() {
    return [];
  }
}

/**
 * The discriminator gives the mean frequency between two samples, which weakens high frequencies by a sinc. This
 * restores them to within 1.5% at a fifth of the rate.
 */
export const UNDO_DROOP: Taps = { first: [-1 / 24, 13 / 12, -1 / 24], ahead: 1 };

/** Takes away the constant that a mistuned carrier adds. Left and right get the same filter, which keeps them apart. */
export class OffsetRemover extends Pairwise {
  readonly #memory: number;
  #seen = 0;
  #left = 0;
  #right = 0;

  constructor(rate: number) {
    super();
    this.#memory = OFFSET_SECONDS * rate;
  }

  protected change(pairs: Float32Array): void {
    for (let at = 0; at < pairs.length; at += 2) {
      // At first this is the mean of all so far, so the audio does not start with a thump.
      if (this.#seen < this.#memory) this.#seen++;
      const share = 1 / this.#seen;
      this.#left += share * (pairs[at]! - this.#left);
      this.#right += share * (pairs[at + 1]! - this.#right);
      pairs[at]! -= this.#left;
      pairs[at + 1]! -= this.#right;
    }
  }
}
