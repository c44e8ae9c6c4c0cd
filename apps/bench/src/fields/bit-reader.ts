/** A bit reader as one writes it by hand: a register that is topped up a byte at a time. */
export class BitReader {
  #next = 0;
  #register = 0;
  #held = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Up to 24 bits, highest first. */
  read(width: number): number {
    while (this.#held < width) {
      if (this.#next === this.bytes.length) throw new RangeError("the input has ended");
      this.#register = (this.#register << 8) | this.bytes[this.#next++]!;
      this.#held += 8;
    }
    this.#held -= width;
    return (this.#register >>> this.#held) & ((1 << width) - 1);
  }

  expGolomb(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros++;
    return (1 << zeros) - 1 + this.read(zeros);
  }
}
