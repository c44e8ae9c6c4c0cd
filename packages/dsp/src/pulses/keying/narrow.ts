import { CELL, type Memory } from "../search/memory.js";
import type { Span } from "../search/spans.js";

/** A span's samples at a lower rate. Each stands for `step` of the stream's. */
export interface Channel {
  readonly start: number;
  readonly step: number;
  readonly samples: Float32Array;
  /** How many at the end are known to be background. */
  readonly tail: number;
}

/** A ratio of signal to noise that needs no more filtering. */
const AMPLE = 400;
/** Neighbouring samples are this alike if averaging them does the signal no harm, and if half of it is one carrier. */
const HARMLESS = 0.9;
const CARRIER = 0.5;
/** Fewer samples of the background tell too little about it to take it out. */
const FEWEST_QUIET = 64;
const SILENCE = { power: 0, turnReal: 0, turnImaginary: 0 };

/** Makes ever narrower channels around a span's signal. */
export class Narrower {
  /** The span itself, and then each that has been made. */
  readonly channels: Channel[];
  #used = 0;

  constructor(
    private readonly span: Span,
    private readonly memory: Memory,
  ) {
    this.channels = [{ start: span.start, step: 1, samples: span.samples, tail: span.tail }];
  }

  /** Narrows for as long as the noise calls for it, and the signal loses nothing. */
  narrowSafely(): void {
    const { noise, peak } = this.span;
    while (!(peak * this.channels.at(-1)!.step > AMPLE * noise) && this.narrow(HARMLESS));
  }

  /**
   * Averages pairs of samples of the last channel, after undoing the carrier's turn between them, which halves the noise
   * wherever the carrier is. It refuses if neighbouring samples of the signal are less alike than `least`.
   */
  narrow(least = CARRIER): Channel | undefined {
    const { memory } = this;
    const { start, step, samples, tail } = this.channels.at(-1)!;
    const count = samples.length / 2;
    if (count < 2 * CELL) return undefined;
    const all = memory.moments(samples.byteOffset, count - tail);
    const noise = tail >= FEWEST_QUIET ? memory.moments(samples.byteOffset + 8 * (count - tail), tail) : SILENCE;
    const real = all.turnReal - noise.turnReal;
    const imaginary = all.turnImaginary - noise.turnImaginary;
    const size = Math.sqrt(real * real + imaginary * imaginary);
    if (!(size > Math.max(least * (all.power - noise.power), 0))) return undefined;

    const halved = memory.halved.subarray(this.#used, this.#used + 2 * (count >> 1));
    memory.kernel.halve(samples.byteOffset, count >> 1, real / size, imaginary / size, halved.byteOffset);
    this.#used += halved.length;
    this.channels.push({ start, step: 2 * step, samples: halved, tail: tail >> 1 });
    return this.channels.at(-1);
  }
}
