import { type Filter, pieces } from "../filters/filter.js";
import { audioWorkspace, PIECE } from "./kernel.js";
import type { Taps } from "./taps.js";

/** A filter with any taps, and no delay: it gives one pair for each that it takes, at the same instant. */
export class Fir implements Filter {
  nonFiniteSamples = 0;
  readonly #space = audioWorkspace();
  readonly #output = this.#space.reserveSamples(PIECE);
  readonly #input: number;
  readonly #taps: number;
  readonly #length: number;
  readonly #ahead: number;
  #held: number;

  constructor({ first, second = first, ahead }: Taps) {
    this.#length = first.length;
    this.#ahead = ahead;
    this.#held = first.length - 1 - ahead;
    this.#input = this.#space.reserveSamples(first.length + PIECE);
    this.#taps = this.#space.reserve(16 * first.length);
    this.#space.write(
      this.#taps,
      first.flatMap((tap, index) => [tap, second[index]!, tap, second[index]!]),
    );
  }

  *push(block: Float32Array) {
    const space = this.#space;
    for (const piece of pieces(block, PIECE)) {
      const inlet = this.#input + 8 * this.#held;
      space.write(inlet, piece);
      this.nonFiniteSamples += space.kernel.zeroNonFinite(inlet, piece.length / 2);
      this.#held += piece.length / 2;
      const count = this.#held - this.#length + 1;
      if (count <= 0) continue;
      space.kernel.convolve(this.#input, count, this.#taps, this.#length, this.#output);
      space.floats(this.#input, 2 * this.#held).copyWithin(0, 2 * count);
      this.#held -= count;
      yield space.floats(this.#output, 2 * count);
    }
  }

  end() {
    return this.push(new Float32Array(2 * this.#ahead));
  }
}
