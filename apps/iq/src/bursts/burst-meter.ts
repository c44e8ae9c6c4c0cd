import { pieces } from "../dsp/filter.js";
import { type Band, binFrequency, noiseCeiling, occupiedBand } from "../spectrum/features.js";
import { Welch } from "../spectrum/welch.js";
import type { Offset } from "./noise.js";

export interface BurstFigures {
  /** The mean of |z|², gaps between pulses included. */
  readonly power: number;
  /** The centre of the power within 20 dB of the strongest bin, in cycles a sample. */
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
  readonly #centred = new Float32Array(8 * SIZE);
  #samples = 0;

  static async create(): Promise<BurstMeter> {
    return new BurstMeter(await Welch.create(SIZE, HOP));
  }

  private constructor(welch: Welch) {
    this.#welch = welch;
  }

  /** `offset` is taken off first, or a DC offset would pull every burst towards 0 Hz. */
  push(block: Float32Array, offset: Offset): void {
    // Silence before and after lets the windows cover the burst's two ends fully.
    if (this.#samples === 0) this.#welch.push(SILENCE.subarray(2 * HOP));
    for (const piece of pieces(block, this.#centred.length / 2)) {
      const centred = this.#centred.subarray(0, piece.length);
      for (let at = 0; at < piece.length; at += 2) {
        const finite = Number.isFinite(piece[at]! + piece[at + 1]!);
        centred[at] = finite ? piece[at]! - offset.i : 0;
        centred[at + 1] = finite ? piece[at + 1]! - offset.q : 0;
      }
      this.#welch.push(centred);
    }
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
    const strongest = power.reduce((most, value) => Math.max(most, value));
    this.#welch.reset();
    this.#samples = 0;

    let total = 0;
    let signal = 0;
    let moment = 0;
    for (let bin = 0; bin < SIZE; bin++) {
      total += power[bin]!;
      if (strongest > least) power[bin] = power[bin]! > least ? power[bin]! - noise : 0;
      // The harmonics of a clipped burst lie far off, and would drag its centre.
      if (power[bin]! < strongest / 100) continue;
      signal += power[bin]!;
      moment += power[bin]! * binFrequency(bin, SIZE);
    }
    return { power: total * scale, frequency: moment / signal, band: occupiedBand(power) };
  }
}
