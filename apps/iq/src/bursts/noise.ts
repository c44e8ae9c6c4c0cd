import { toDecibels } from "../dsp/decibels.js";
import { CellReader } from "../dsp/envelope.js";
import type { SampleFormat } from "../samples/format.js";
import { noiseCeiling } from "../spectrum/features.js";

/** Power is measured over cells of this many samples, and judged over a window of `WINDOW` cells. */
export const CELL = 16;
export const WINDOW = 4;

export interface Noise {
  /** The mean of |z|² where nothing transmits. */
  readonly floor: number;
  /** How many times the floor a window's power must be to count as a signal. */
  readonly margin: number;
  /** Whether even the quietest part is a carrier or a DC offset, so that the true floor is out of sight. */
  readonly hidden: boolean;
}

/** 6 dB. */
export const LEAST_MARGIN = 4;
/** Cells in each stretch that the histograms count. */
const SEGMENT = 16;
/** Quieter stretches that make up less of the capture than this are taken for dropouts. */
const QUIET_SHARE = 0.01;
/** Gaussian noise has a kurtosis of 2, and a carrier has 1. */
const NOISE_KURTOSIS = 1.5;
const STEADY_KURTOSIS = 1.0001;
const BINS_PER_DECIBEL = 4;
const LOWEST_DECIBELS = -400;
const BINS = 800 * BINS_PER_DECIBEL;

/** Segments, sorted by their mean power. */
class Histogram {
  readonly #counts = new Float64Array(BINS);
  readonly #powers = new Float64Array(BINS);
  readonly #windowSquares = new Float64Array(BINS);
  readonly #sampleSquares = new Float64Array(BINS);
  total = 0;

  add(bin: number, power: number, windowSquare: number, sampleSquare: number): void {
    this.#counts[bin]!++;
    this.#powers[bin]! += power;
    this.#windowSquares[bin]! += windowSquare;
    this.#sampleSquares[bin]! += sampleSquare;
    this.total++;
  }

  /**
   * Describes the lowest cluster, leaving out the quietest `share` of segments. From there it takes in everything up
   * to twice the mean so far, which climbs through noise of any spread, and stops short of louder signals.
   */
  lowestCluster(share: number) {
    let bin = 0;
    for (let below = 0; below + this.#counts[bin]! <= share * this.total; bin++) below += this.#counts[bin]!;
    let [count, power, windowSquare, sampleSquare] = [0, 0, 0, 0];
    for (; bin < BINS && (count === 0 || bin <= binOf((2 * power) / count)); bin++) {
      count += this.#counts[bin]!;
      power += this.#powers[bin]!;
      windowSquare += this.#windowSquares[bin]!;
      sampleSquare += this.#sampleSquares[bin]!;
    }
    return {
      power: power / count,
      share: count / this.total,
      spread: (windowSquare * count) / power ** 2 - 1,
      kurtosis: (sampleSquare * count) / power ** 2,
    };
  }
}

function binOf(power: number): number {
  return Math.max(0, Math.min(BINS - 1, Math.floor((toDecibels(power) - LOWEST_DECIBELS) * BINS_PER_DECIBEL)));
}

/** Measures the noise floor in constant memory, whatever share of the capture is signal. */
export class NoiseMeter {
  readonly #reader = new CellReader(CELL * SEGMENT);
  readonly #cells = this.#reader.space.reserveSamples(this.#reader.mostCells * SEGMENT);
  readonly #all = new Histogram();
  /** Leaves out digital silence, such as a recorder's padding, which would otherwise pass for the floor. */
  readonly #varying = new Histogram();
  readonly #lowest: number;

  /** The floor is never put below the rounding noise of `format`. Floats have none, so they stop at -200 dBFS. */
  constructor({ kind, bits }: SampleFormat) {
    this.#lowest = kind === "float" ? 1e-20 : 4 ** (1 - bits) / 6;
  }

  push(block: Float32Array): void {
    const { space, address } = this.#reader;
    for (const segments of this.#reader.push(block)) {
      space.kernel.meanAndKurtosis(address, segments * SEGMENT, this.#cells);
      const cells = space.floats(this.#cells, 2 * segments * SEGMENT);
      for (let at = 0; at < cells.length; at += 2 * SEGMENT) this.#addSegment(cells, at);
    }
  }

  /** The noise in what was pushed so far, or undefined if that is too little to tell. */
  measure(): Noise | undefined {
    if (this.#all.total === 0) return undefined;
    const usual = this.#varying.total > 0 ? this.#varying.lowestCluster(QUIET_SHARE) : undefined;
    const { power, share, spread, kurtosis } =
      usual && usual.kurtosis > NOISE_KURTOSIS ? usual : this.#all.lowestCluster(0);
    // Noise that fills only part of the band has fewer independent samples in a window, and so swings further.
    const ceiling = spread > 0 ? noiseCeiling(Math.max(1, 1 / spread), 32) : 0;
    return {
      floor: Math.max(power, this.#lowest),
      margin: Math.max(LEAST_MARGIN, ceiling),
      hidden: kurtosis < NOISE_KURTOSIS && share > 0.99 && power > 10 * this.#lowest,
    };
  }

  #addSegment(cells: Float32Array, start: number): void {
    let power = 0;
    let windowSquare = 0;
    let sampleSquare = 0;
    let varies = true;
    for (let at = start; at < start + 2 * SEGMENT; ) {
      let window = 0;
      for (const end = at + 2 * WINDOW; at < end; at += 2) {
        const mean = cells[at]!;
        const kurtosis = cells[at + 1]!;
        window += mean / WINDOW;
        if (kurtosis > STEADY_KURTOSIS) {
          sampleSquare += (kurtosis * mean * mean) / SEGMENT;
        } else {
          sampleSquare += (mean * mean) / SEGMENT;
          varies = false;
        }
      }
      power += window * (WINDOW / SEGMENT);
      windowSquare += window * window * (WINDOW / SEGMENT);
    }
    const bin = binOf(power);
    this.#all.add(bin, power, windowSquare, sampleSquare);
    if (varies) this.#varying.add(bin, power, windowSquare, sampleSquare);
  }
}
