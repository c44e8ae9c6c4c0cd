import { CHIP_RATE, GRID_CHIPS, type Kernel, PHASES, TAPS, TAPS_BEFORE, TIMINGS } from "./kernel.js";
import type { RecentSamples } from "./recent-samples.js";

/** The taps are tapered to nothing this many samples from the middle. */
const WINDOW = 5;

const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/** The taps that give the signal's mean over one chip, around a place that is `middle` samples after the first tap. */
function meanOverChip(middle: number, samplesPerChip: number, tapCount: number): number[] {
  const slices = [-0.4, -0.2, 0, 0.2, 0.4].map((share) => middle + share * samplesPerChip);
  const taps = Array.from({ length: TAPS }, (_, tap) =>
    tap < tapCount ? sinc((tap - middle) / WINDOW) * slices.reduce((sum, slice) => sum + sinc(tap - slice), 0) : 0,
  );
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain);
}

/** The filter that matches a pulse: for each phase and each tap, its weights at the four timings. */
function matchedFilter(samplesPerChip: number, tapCount: number): number[] {
  return Array.from({ length: PHASES }, (_, phase) => {
    const timings = Array.from({ length: TIMINGS }, (_, timing) =>
      meanOverChip(TAPS_BEFORE + phase / PHASES + (timing * samplesPerChip) / TIMINGS, samplesPerChip, tapCount),
    );
    return Array.from({ length: TAPS }, (_, tap) => timings.map((taps) => taps[tap]!));
  }).flat(2);
}

/**
 * The filtered signal at four points a chip, from any sample rate. It is worked out only where it is asked for.
 * Point p lies p / 8 microseconds after the first sample.
 */
export class Grid {
  readonly samplesPerChip: number;
  readonly #tapCount: number;
  /** The chips that the kernel's `i`, `q` and `magnitudes` hold. */
  #first = -Infinity;
  #end = -Infinity;

  constructor(
    private readonly kernel: Kernel,
    private readonly recent: RecentSamples,
    sampleRate: number,
  ) {
    this.samplesPerChip = sampleRate / CHIP_RATE;
    this.#tapCount = this.samplesPerChip > 1.7 ? TAPS : 6;
    kernel.taps.set(matchedFilter(this.samplesPerChip, this.#tapCount));
  }

  /** Makes the points from `from` up to `to` ready, and returns the index of the first in the kernel's buffers. */
  prepare(from: number, to: number): number {
    const first = Math.floor(from / TIMINGS);
    const end = Math.ceil(to / TIMINGS);
    if (first < this.#first || first > this.#end || end > this.#first + GRID_CHIPS) this.#first = this.#end = first;
    if (end > this.#end) {
      const { steps, samples, cells, taps, i, q, magnitudes } = this.kernel;
      const filled = 4 * TIMINGS * (this.#end - this.#first);
      steps.interpolate(
        samples.byteOffset,
        cells.byteOffset,
        taps.byteOffset,
        this.#tapCount,
        this.recent.origin,
        this.samplesPerChip,
        this.#end,
        end - this.#end,
        i.byteOffset + filled,
        q.byteOffset + filled,
        magnitudes.byteOffset + filled,
      );
      this.#end = end;
    }
    return from - TIMINGS * this.#first;
  }
}
