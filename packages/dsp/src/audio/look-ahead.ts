import { type Filter, pieces } from "../filters/filter.js";
import { PIECE } from "./kernel.js";

/** Three one-pole low-pass filters in a row. The result lags by `lag` samples. */
export class Average {
  value = 0;
  #first = 0;
  #second = 0;
  readonly #share: number;

  constructor(lag: number) {
    this.#share = 3 / (lag + 3);
  }

  add(value: number): void {
    this.#first += this.#share * (value - this.#first);
    this.#second += this.#share * (this.#first - this.#second);
    this.value += this.#share * (this.#second - this.value);
  }
}

/**
 * A filter that sees the first value of each pair `lag` samples before it must give that pair's output. An `Average`
 * of the same lag is then centred on the output's instant.
 */
export abstract class LookAhead implements Filter {
  readonly #waiting: Float32Array;
  readonly #output = new Float32Array(2 * PIECE);
  readonly #presence: Average;
  #place = 0;
  #full = false;

  constructor(protected readonly lag: number) {
    this.#waiting = new Float32Array(lag);
    this.#presence = new Average(lag);
  }

  push(block: Float32Array) {
    return this.#run(block, 1);
  }

  end() {
    return this.#run(new Float32Array(2 * this.lag), 0);
  }

  /** `presence` is 1, or 0 past the end of the input. */
  protected abstract see(value: number, presence: number): void;

  /** Writes one pair. Divide an average by `presence`, which is below 1 where it reaches past an end of the input. */
  protected abstract give(value: number, presence: number, output: Float32Array, at: number): void;

  /** In `give`: the value that comes so many samples later, which must be fewer than `lag`. */
  protected later(samples: number): number {
    return this.#waiting[(this.#place + samples) % this.lag]!;
  }

  *#run(block: Float32Array, presence: number) {
    for (const piece of pieces(block, PIECE)) {
      const filled = this.#step(piece, presence);
      if (filled > 0) yield this.#output.subarray(0, filled);
    }
  }

  #step(piece: Float32Array, presence: number): number {
    let filled = 0;
    for (let at = 0; at < piece.length; at += 2) {
      this.see(piece[at]!, presence);
      this.#presence.add(presence);
      if (this.#full) {
        this.give(this.#waiting[this.#place]!, this.#presence.value, this.#output, filled);
        filled += 2;
      }
      this.#waiting[this.#place++] = piece[at]!;
      if (this.#place === this.lag) {
        this.#place = 0;
        this.#full = true;
      }
    }
    return filled;
  }
}
