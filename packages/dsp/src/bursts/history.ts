/** The latest samples of a stream, found by their position in it. */
export class History {
  /** The position after the last sample. */
  end = 0;
  readonly #ring: Float32Array;

  constructor(readonly capacity: number) {
    this.#ring = new Float32Array(2 * capacity);
  }

  /** `block` must not be longer than the capacity. */
  append(block: Float32Array): void {
    const at = 2 * (this.end % this.capacity);
    const room = this.#ring.length - at;
    this.#ring.set(block.subarray(0, room), at);
    this.#ring.set(block.subarray(room));
    this.end += block.length / 2;
  }

  /** The power of a sample, measured from `offset`. */
  powerAt(position: number, offset: { readonly i: number; readonly q: number }): number {
    const at = 2 * (position % this.capacity);
    return (this.#ring[at]! - offset.i) ** 2 + (this.#ring[at + 1]! - offset.q) ** 2;
  }

  /** Views of the samples from `start` up to `end`, valid until the next `append`. */
  *read(start: number, end: number): Generator<Float32Array> {
    if (start < end && start < this.end - this.capacity) throw new RangeError(`sample ${start} is no longer held`);
    for (let position = start; position < end; ) {
      const at = position % this.capacity;
      const count = Math.min(end - position, this.capacity - at);
      yield this.#ring.subarray(2 * at, 2 * (at + count));
      position += count;
    }
  }
}
