import type { EnvelopeKernel } from "../filters/envelope.js";
import { pieces } from "../filters/filter.js";
import wasm from "../generated/envelope.js";
import { type Band, binFrequency, noiseCeiling, occupiedBand } from "../spectrum/features.js";
import { Welch } from "../spectrum/welch.js";
import { Workspace } from "../wasm/workspace.js";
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
const HOP = SIZE / 2;
const PIECE = 4 * SIZE;
const SILENCE = new Float32Array(2 * SIZE);

/** Measures one burst after another, each of any length. */
export class BurstMeter {
  readonly #welch: Welch;
  readonly #space = new Workspace<EnvelopeKernel>(wasm);
  readonly #piece = this.#space.reserveSamples(PIECE);
  #samples = 0;
  #energy = 0;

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
    for (const piece of pieces(block, PIECE)) {
      const centred = this.#space.write(this.#piece, piece);
      this.#energy = this.#space.kernel.centre(this.#piece, piece.length / 2, offset.i, offset.q, this.#energy);
      this.#welch.push(centred);
    }
    this.#samples += block.length / 2;
  }

  /** Ends the burst. `floor` is the power of the noise, which is taken to be white. */
  finish(floor: number): BurstFigures {
    this.#welch.push(SILENCE.subarray(2));
    const { power } = this.#welch.end();
    const mean = this.#energy / this.#samples;
    // The silence at the ends dilutes the bins, and the noise in them.
    const noise = (floor / SIZE) * (power.reduce((sum, value) => sum + value) / mean);
    // Bins that noise alone could explain are left out, or they would stretch a weak burst across the whole band.
    const least = noise * Math.max(2, noiseCeiling(Math.max(1, this.#samples / SIZE), 9));
    const strongest = power.reduce((most, value) => Math.max(most, value));
    this.#welch.reset();
    this.#samples = 0;
    this.#energy = 0;

    let signal = 0;
    let moment = 0;
    for (let bin = 0; bin < SIZE; bin++) {
      if (strongest > least) power[bin] = power[bin]! > least ? power[bin]! - noise : 0;
      // The harmonics of a clipped burst lie far off, and would drag its centre.
      if (power[bin]! < strongest / 100) continue;
      signal += power[bin]!;
      moment += power[bin]! * binFrequency(bin, SIZE);
    }
    return { power: mean, frequency: moment / signal, band: occupiedBand(power) };
  }
}
