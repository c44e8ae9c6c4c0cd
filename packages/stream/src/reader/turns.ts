/** Lets overlapping calls run one at a time, in the order that they were made. */
export class Turns {
  #taken = false;
  readonly #waiting: (() => void)[] = [];
  #served = 0;

  /** Returns a promise only if the caller has to wait. */
  take(): Promise<void> | undefined {
    if (this.#taken) return new Promise((resolve) => this.#waiting.push(resolve));
    this.#taken = true;
    return undefined;
  }

  get taken(): boolean {
    return this.#taken;
  }

  pass(): void {
    if (this.#waiting.length === 0) {
      this.#taken = false;
      return;
    }
    this.#waiting[this.#served++]!();
    // Shifting a long array each time would be quadratic.
    if (2 * this.#served >= this.#waiting.length) {
      this.#waiting.splice(0, this.#served);
      this.#served = 0;
    }
  }
}
