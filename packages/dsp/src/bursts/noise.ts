import { CellReader } from "../filters/envelope.js";
import type { SampleFormat } from "../samples/format.js";
import { noiseCeiling } from "../spectrum/features.js";
import { addTo, Histogram, type Means, noMeans } from "./histogram.js";

/** Power is measured over cells of this many samples, and judged over a window of `WINDOW` cells. */
export const CELL = 16;
export const WINDOW = 4;

export interface Offset {
  readonly i: number;
  readonly q: number;
}

export const NO_OFFSET: Offset = { i: 0, q: 0 };

export interface Noise {
  /** The receiver's DC offset. Powers are measured from it. */
  readonly offset: Offset;
  /** The mean power where nothing transmits. */
  readonly floor: number;
  /** How many times the floor a window's power must be to count as a signal. */
  readonly margin: number;
  /** What noise never reaches, and seldom reaches, in a window of 1,024 samples. Set where `margin` had to be raised. */
  readonly longMargins?: { readonly sure: number; readonly likely: number };
  /** The power that a wandering DC offset may add. */
  readonly drift: number;
  /** Whether even the quietest part is a carrier, so that the true floor is out of sight. */
  readonly hidden: boolean;
}

/** 6 dB. */
export const LEAST_MARGIN = 4;
/** 10 dB. Clicks widen the spread of noise without the long tail that the spread would imply for Gaussian noise. */
const MOST_MARGIN_FOR_CLICKS = 10;
/** A DC offset wanders, above all after a strong burst, so a signal must have this share of its power. */
const OFFSET_DRIFT = 0.25;
/** Cells in each stretch that the histograms count. */
export const STRETCH = 16;
/** Quieter stretches that make up less of the capture than this are taken for dropouts. */
const QUIET_SHARE = 0.01;
/** Stretches in a block, which is long enough that a packet seldom leaves one empty. */
const BLOCK = 8;
/** 1 dB. Noise varies little from block to block, unless its spread is more than `MOST_SPREAD_OF_LULLS`. */
const BLOCK_REACH = 1.25;
const MOST_SPREAD_OF_LULLS = 0.6;
/** Picking the quietest blocks of plain noise does not lower the threshold to this share. */
const CLEARLY_LOWER = 0.7;

// Kurtosis, the mean of |z|⁴ over the square of the mean of |z|², is 1 for a carrier and 2 for Gaussian noise.
const STEADY = 1.0001;
const NOISE_LIKE = 1.5;
const CLICKY = 3;
const kurtosisOf = ({ power, powerSquared }: Means) => powerSquared / power ** 2;

/** The variance of a window's power, over the square of its mean. */
const spreadOf = ({ windowPower, windowPowerSquared }: Means) => windowPowerSquared / windowPower ** 2 - 1 || 0;

/** The margin that noise calls for. If it fills only part of the band, it has fewer independent samples and swings further. */
function swingOf(quiet: Means): number {
  const spread = spreadOf(quiet);
  const ceiling = spread > 0 ? noiseCeiling(Math.max(1, 1 / spread), 32) : 0;
  return Math.max(LEAST_MARGIN, kurtosisOf(quiet) > CLICKY ? Math.min(ceiling, MOST_MARGIN_FOR_CLICKS) : ceiling);
}

/** Measures the noise floor in constant memory, even when most of the capture is signal. */
export class NoiseMeter {
  readonly #reader = new CellReader(CELL * STRETCH);
  readonly #cells = this.#reader.space.reserve(16 * this.#reader.mostCells * STRETCH);
  readonly #all = new Histogram();
  /** Leaves out digital silence, such as a recorder's padding, which would otherwise pass for the floor. */
  readonly #varying = new Histogram();
  /** Runs of `BLOCK` varying stretches, sorted by their power about their own mean. */
  readonly #blocks = new Histogram();
  #block = noMeans();
  #inBlock = 0;
  readonly #lowest: number;

  /** The floor is never put below the rounding noise of `format`. Floats have none, so they stop at -200 dBFS. */
  constructor({ kind, bits }: SampleFormat) {
    this.#lowest = kind === "float" ? 1e-20 : 4 ** (1 - bits) / 6;
  }

  push(block: Float32Array): void {
    const { space, address } = this.#reader;
    for (const stretches of this.#reader.push(block)) {
      space.kernel.moments(address, stretches * STRETCH, this.#cells);
      const cells = space.floats(this.#cells, 4 * stretches * STRETCH);
      for (let at = 0; at < cells.length; at += 4 * STRETCH) this.#addStretch(cells, at);
    }
  }

  /** The noise in what was pushed so far, or undefined if that is too little to tell. */
  measure(): Noise | undefined {
    if (this.#all.total === 0) return undefined;
    const usual = this.#varying.total > 0 ? this.#varying.lowestCluster(QUIET_SHARE) : undefined;
    const quiet = usual && kurtosisOf(usual) > NOISE_LIKE ? usual : this.#all.lowestCluster(0);
    const noise = this.#noiseOf(quiet);
    if (this.#blocks.total === 0) return noise;

    // Weak pulses hide among the quiet stretches, and raise both the floor and its swing. Whole blocks give them away.
    const lulls = this.#blocks.lowestCluster(3 * QUIET_SHARE, BLOCK_REACH);
    const enough = lulls.share >= 0.05 && lulls.share * this.#blocks.total >= 4;
    if (!enough || spreadOf(lulls) > MOST_SPREAD_OF_LULLS) return noise;
    const between = this.#noiseOf(lulls);
    return between.floor * swingOf(lulls) < CLEARLY_LOWER * noise.floor * swingOf(quiet) ? between : noise;
  }

  #noiseOf(quiet: Means & { share: number }): Noise {
    const { i, q, power, share } = quiet;
    const offsetPower = i * i + q * q;
    // Float32 sums cannot show noise that is more than 60 dB under the offset.
    const floor = Math.max(power - offsetPower, power * 1e-6, this.#lowest);
    const drift = OFFSET_DRIFT * offsetPower;
    const margin = Math.max(swingOf(quiet), drift / floor);
    // The long window is 16 short ones. Noise with only one independent sample in each may have no more in all.
    const longCount = Math.max(1, 16 * (1 / Math.max(spreadOf(quiet), 1 / 64) - 1));
    const long = { sure: noiseCeiling(longCount, 32), likely: noiseCeiling(longCount, 18) };
    return {
      offset: { i, q },
      floor,
      margin,
      longMargins: margin > LEAST_MARGIN ? long : undefined,
      drift,
      hidden: kurtosisOf(quiet) < NOISE_LIKE && share > 0.99 && floor > Math.max(2 * offsetPower, 10 * this.#lowest),
    };
  }

  #addStretch(cells: Float32Array, start: number): void {
    const end = start + 4 * STRETCH;
    const stretch = noMeans();
    let varies = true;
    for (let at = start; at < end; at += 4) {
      const power = cells[at + 2]!;
      const steady = !(cells[at + 3]! > STEADY);
      stretch.i += cells[at]! / STRETCH;
      stretch.q += cells[at + 1]! / STRETCH;
      stretch.power += power / STRETCH;
      stretch.powerSquared += ((steady ? 1 : cells[at + 3]!) * power * power) / STRETCH;
      varies &&= !steady;
    }
    const { i, q } = stretch;
    for (let at = start; at < end; ) {
      let window = i * i + q * q;
      for (const next = at + 4 * WINDOW; at < next; at += 4) {
        window += (cells[at + 2]! - 2 * (cells[at]! * i + cells[at + 1]! * q)) / WINDOW;
      }
      stretch.windowPower += window * (WINDOW / STRETCH);
      stretch.windowPowerSquared += window * window * (WINDOW / STRETCH);
    }
    // The mean counts for less, so that a burst weaker than a DC offset still sorts apart from the noise.
    stretch.level = stretch.power - (1 - OFFSET_DRIFT) * (i * i + q * q);
    this.#all.add(stretch);
    if (varies) {
      this.#varying.add(stretch);
      addTo(this.#block, stretch, 1 / BLOCK);
      if (++this.#inBlock < BLOCK) return;
      const block = this.#block;
      block.level = Math.max(0, block.power - block.i ** 2 - block.q ** 2);
      this.#blocks.add(block);
    }
    this.#block = noMeans();
    this.#inBlock = 0;
  }
}
