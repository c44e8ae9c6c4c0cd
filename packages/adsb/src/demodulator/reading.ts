import { type FrameView, remainderOf, viewOf } from "./checksum.js";
import { type Kernel, LONG_BITS, SHORT_BITS, TIMINGS } from "./kernel.js";

/** A bit with this `certainty` is wrong once in 8,000 times, which adds nothing to the doubt. */
const SURE = 9;

/** A frame's bits as they look at one timing, with how sure each is. It is a view of the kernel's memory. */
export class Reading {
  bits = SHORT_BITS;
  readonly #short: FrameView;
  readonly #long: FrameView;

  constructor(
    readonly timing: number,
    bytes: Uint8Array,
    private readonly evidence: Float32Array,
    private readonly fit: Float32Array,
  ) {
    this.#short = viewOf(bytes.subarray(0, SHORT_BITS / 8));
    this.#long = viewOf(bytes.subarray(0, LONG_BITS / 8));
  }

  get bytes(): Uint8Array {
    return (this.bits === LONG_BITS ? this.#long : this.#short).bytes;
  }

  get remainder(): number {
    return remainderOf(this.bits === LONG_BITS ? this.#long : this.#short);
  }

  /** Signal over noise, as a ratio of powers. Noise alone gives about 2, since the bits are fitted to it. */
  get clarity(): number {
    return this.fit[this.timing]! || 0;
  }

  /** The natural logarithm of the odds that a bit is right. */
  certainty(bit: number): number {
    return Math.abs(this.evidence[TIMINGS * bit + this.timing]! * this.fit[TIMINGS + this.timing]!);
  }

  /** Minus the logarithm of the chance that every bit from `first` on is right. 0 is no doubt, and 7 is one in 1,000. */
  doubt(first = 0): number {
    const { evidence, bits, timing } = this;
    const scale = Math.abs(this.fit[TIMINGS + timing]!);
    let odds = 1;
    for (let bit = first; bit < bits; bit++) {
      const certainty = scale * Math.abs(evidence[TIMINGS * bit + timing]!);
      if (certainty < SURE) odds *= 1 + Math.exp(-certainty);
    }
    return Math.log(odds);
  }

  /** The least certain bits from `first` on, weakest first. */
  weakest(count: number, first: number): number[] {
    const found: number[] = [];
    let bar = Infinity;
    for (let bit = first; bit < this.bits; bit++) {
      const certainty = this.certainty(bit);
      if (certainty >= bar) continue;
      let place = Math.min(found.length, count - 1);
      for (; place > 0 && this.certainty(found[place - 1]!) > certainty; place--) found[place] = found[place - 1]!;
      found[place] = bit;
      if (found.length === count) bar = this.certainty(found[count - 1]!);
    }
    return found;
  }
}

/** Between these rates, the samples slide slowly across the pulses. See `leftOutsideRuns` in kernels/steps/slice.ts. */
const BEATING = { from: 2.001e6, to: 2.3e6 };

/** Reads the chips of a frame at four timings at once. */
export class Slicer {
  /** Clearest first. */
  readonly readings: Reading[];
  readonly #evidence: number;
  readonly #bytes: number;
  readonly #fit: number;
  readonly #isBeating: boolean;

  /** Two slicers can hold their results at once, in `half` 0 and 1 of the kernel's buffers. */
  constructor(
    private readonly kernel: Kernel,
    half: 0 | 1,
    sampleRate: number,
  ) {
    this.#isBeating = sampleRate > BEATING.from && sampleRate < BEATING.to;
    const own = (all: Float32Array) => all.subarray((half * all.length) / 2, ((half + 1) * all.length) / 2);
    const [evidence, bytes, fit] = [own(kernel.evidence), own(kernel.bytes), own(kernel.fit)];
    this.readings = Array.from({ length: TIMINGS }, (_, timing) => {
      return new Reading(timing, new Uint8Array(bytes.buffer, bytes.byteOffset + 16 * timing, 16), evidence, fit);
    });
    this.#evidence = evidence.byteOffset;
    this.#bytes = bytes.byteOffset;
    this.#fit = fit.byteOffset;
  }

  /** `chips` is the address of the first bit's first chip. Returns the clearest reading. */
  slice(chips: number, bits: number): Reading {
    this.kernel.steps.slice(chips, bits, this.#evidence, this.#bytes, this.#fit, this.#isBeating);
    const { readings } = this;
    // By hand, since `sort` would take as long as the kernel.
    for (let sorted = 0; sorted < TIMINGS; sorted++) {
      const reading = readings[sorted]!;
      reading.bits = bits;
      let place = sorted;
      for (; place > 0 && readings[place - 1]!.clarity < reading.clarity; place--)
        readings[place] = readings[place - 1]!;
      readings[place] = reading;
    }
    return readings[0]!;
  }
}
