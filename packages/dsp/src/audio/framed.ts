import type { Filter } from "../filters/filter.js";

/** A filter that works on frames of a fixed number of pairs, however they arrive. Only the last may be shorter. */
export abstract class Framed implements Filter {
  readonly #frame: Float32Array;
  #filled = 0;

  constructor(readonly frameSamples: number) {
    this.#frame = new Float32Array(2 * frameSamples);
  }

  *push(block: Float32Array) {
    for (let at = 0; at < block.length; ) {
      const part = block.subarray(at, at + this.#frame.length - this.#filled);
      this.#frame.set(part, this.#filled);
      this.#filled += part.length;
      at += part.length;
      if (this.#filled < this.#frame.length) return;
      this.#filled = 0;
      yield this.take(this.#frame);
    }
  }

  *end() {
    if (this.#filled > 0) yield this.take(this.#frame.subarray(0, this.#filled));
  }

  /** Returns the pairs to pass on. */
  protected abstract take(frame: Float32Array): Float32Array;
}

/** Passes the frames on as they are. */
export class Gatherer extends Framed {
  protected take(frame: Float32Array): Float32Array {
    return frame;
  }
}
