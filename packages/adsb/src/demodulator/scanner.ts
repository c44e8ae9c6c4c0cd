import { concat } from "@bin/core/bytes";
import { loadKernel } from "@bin/dsp/internal";
import wasm from "../generated/demodulator.js";
import { CHIP_RATE } from "./tuning.js";

/** The noise and the DC offset are learnt afresh in each segment of a stream, and are known so many samples into it. */
export const SEGMENT_SAMPLES = 2 ** 19;
export const SETTLING_SAMPLES = 24576;

/** See kernels/scanner. */
interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer };
  setUp(samplesPerChip: number, isThorough: boolean, segmentSamples: number, settlingSamples: number): void;
  jumpTo(sample: number): void;
  keepBetween(from: number, to: number): void;
  makeRoom(count: number): number;
  addSamples(count: number): void;
  endStream(): void;
  scan(): number;
  guessesAddress(): number;
  guessBytes(): number;
  unusableSamples(): number;
}

/** Finds what may be frames, as records for `Guesses`. It knows no addresses, so any part of a stream can be scanned first. */
export class Scanner {
  readonly #kernel = loadKernel<Kernel, never>(wasm, {}).exports;
  readonly #floats = new Float32Array(this.#kernel.memory.buffer);
  readonly #bytes = new Uint8Array(this.#kernel.memory.buffer);

  /** `sampleRate` is from 2 to 6.4 million: the filter has too few taps for more. */
  constructor(sampleRate: number, thorough: boolean) {
    this.#kernel.setUp(sampleRate / CHIP_RATE, thorough, SEGMENT_SAMPLES, SETTLING_SAMPLES);
  }

  /** How many were NaN or infinite, and were read as zero. */
  get unusableSamples(): number {
    return this.#kernel.unusableSamples();
  }

  /** The next block will start at this sample, which is the first of a segment. */
  jumpTo(sample: number): void {
    this.#kernel.jumpTo(sample);
  }

  /** From now on, only the guesses that peak between these samples are given. */
  keepBetween(from: number, to: number): void {
    this.#kernel.keepBetween(from, to);
  }

  /** Takes at most `BLOCK_SAMPLES` of I and Q, and returns the guesses at the frames that have ended. */
  push(block: Float32Array): Uint8Array {
    this.#floats.set(block, this.#kernel.makeRoom(block.length / 2) / 4);
    this.#kernel.addSamples(block.length / 2);
    return this.#scan();
  }

  /** Returns the guesses at the frames that end with the stream. */
  end(): Uint8Array {
    this.#kernel.endStream();
    return this.#scan();
  }

  #scan(): Uint8Array {
    const isAll = this.#kernel.scan();
    const first = this.#kernel.guessesAddress();
    const records = this.#bytes.slice(first, first + this.#kernel.guessBytes());
    return isAll ? records : concat(records, this.#scan());
  }
}
