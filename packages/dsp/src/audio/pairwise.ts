import { type Filter, pieces } from "../filters/filter.js";
import { PIECE } from "./kernel.js";

/** A filter that changes a copy of each piece, and holds nothing back. */
export abstract class Pairwise implements Filter {
  readonly #pairs = new Float32Array(2 * PIECE);

  *push(block: Float32Array) {
    for (const piece of pieces(block, PIECE)) {
      const pairs = this.#pairs.subarray(0, piece.length);
      pairs.set(piece);
      this.change(pairs);
      yield pairs;
    }
  }

  end() {
    return [];
  }

  protected abstract change(pairs: Float32Array): void;
}

/** Turns each pair into its sum, and its difference times `share`. */
export class SumAndDifference extends Pairwise {
  constructor(private readonly share: number) {
    super();
  }

  protected change(pairs: Float32Array): void {
    for (let at = 0; at < pairs.length; at += 2) {
      const first = pairs[at]!;
      const second = pairs[at + 1]!;
      pairs[at] = first + second;
      pairs[at + 1] = this.share * (first - second);
    }
  }
}
