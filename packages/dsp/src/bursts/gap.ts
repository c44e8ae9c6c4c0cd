/** In samples. */
export interface Gaps {
  /** Pulses this close together are one burst. */
  readonly gap: number;
  /** After a train of slow pulses, the gap may grow to this. By default it does not grow. */
  readonly longestGap?: number;
}

/** Slow protocols pause between their repeats for several pulses' time, and their decoders want all the repeats. */
const GAP_IN_PULSES = 8;
const PULSES_IN_A_TRAIN = 8;

/** Follows the pulses of one burst, and tells how long a silence ends it. */
export class GapRule {
  readonly #gap: number;
  readonly #longestGap: number;
  #pulses = 0;
  #longestPulse = 0;
  #start = 0;
  #end = -1;

  constructor({ gap, longestGap = gap }: Gaps) {
    this.#gap = gap;
    this.#longestGap = longestGap;
  }

  get gap(): number {
    // What stays on for longer than the gap is a carrier, and no pulse.
    if (this.#pulses < PULSES_IN_A_TRAIN || this.#longestPulse > this.#gap) return this.#gap;
    return Math.max(this.#gap, Math.min(this.#longestGap, GAP_IN_PULSES * this.#longestPulse));
  }

  /** The samples from `start` up to `end` are loud. */
  add(start: number, end: number): void {
    if (start > this.#end) {
      this.#pulses++;
      this.#start = start;
    }
    this.#end = end;
    this.#longestPulse = Math.max(this.#longestPulse, end - this.#start);
  }

  reset(): void {
    this.#pulses = 0;
    this.#longestPulse = 0;
    this.#end = -1;
  }
}
