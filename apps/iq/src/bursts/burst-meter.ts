import { type Band, binFrequency, noiseCeiling, occupiedBand } from "../spectrum/features.js";
import { Welch } from "../spectrum/welch.js";

export interface BurstFigures {
  /** The mean of |z|², gaps between pulses included. */
  readonly power: number;
  /** The centre of the power that is above the noise, in cycles a sample. */
  readonly frequency: number;
  /** Holds 99% of the power that is above the noise. */
  readonly band: Band | undefined;
}

const SIZE = 1024;
/** Hann windows a quarter apart have squares that sum to a constant, so every sample weighs the same. */
const HOP = SIZE / 4;
const SILENCE = new Float32Array(2 * SIZE);

/** Measures one burst after another, each of any length. */
export class BurstMeter {
  readonly #welch: Welch;
  #samples = 0;

  static async create(): Promise<BurstMeter> {
    return new BurstMeter(await Welch.create(SIZE, HOP));
  }

  private constructor(welch: Welch) {
    this.#welch = welch;
  }

  push(block: Float32Array): void {
    // Silence before and after lets the windows cover the burst's two ends fully.
    if (this.#samples === 0) this.#welch.push(SILENCE.subarray(2 * HOP));
    this.#welch.push(block);
    this.#samples += block.length / 2;
  }

  /** Ends the burst. `floor` is the power of the noise, which is taken to be white. */
  finish(floor: number): BurstFigures {
    this.#welch.push(SILENCE.subarray(2));
    const { power, frames, skippedFrames } = this.#welch.end();
    const scale = ((frames + skippedFrames) * HOP) / this.#samples;
    const noise = floor / SIZE / scale;
    // Bins that noise alone could explain are left out, or they would stretch a weak burst across the whole band.
    const least = noise * Math.max(2, noiseCeiling(Math.max(1, this.#samples / SIZE), 9));
    const standsOut = power.some((value) => value > least);
    this.#welch.reset();
    this.#samples = 0;

    let total = 0;
    let signal = 0;
    let moment = 0;
    for (let bin = 0; bin < SIZE; bin++) {
      total += power[bin]!;
      if (standsOut) power[bin] = power[bin]! > least ? power[bin]! - noise : 0;
      signal += power[bin]!;
      moment += power[bin]! * binFrequency(bin, SIZE);
    }
    return { power: total * scale, frequency: moment / signal, band: occupiedBand(power) };
  }
}
