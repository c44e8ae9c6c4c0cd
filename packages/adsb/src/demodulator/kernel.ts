import { BLOCK_SAMPLES, loadKernel } from "@bin/dsp/internal";
import wasm from "../generated/demodulator.js";

/** A chip is half a bit: the time of one pulse. */
export const CHIP_RATE = 2e6;
export const PREAMBLE_CHIPS = 16;
export const SHORT_BITS = 56;
export const LONG_BITS = 112;
/** The signal is worked out at this many points in each chip, whatever the sample rate. */
export const TIMINGS = 4;
/** Power is measured in cells of this many samples. */
export const CELL = 16;
/** The most taps of the filter that interpolates, how many of them lie before a chip, and the places between two samples for which it has them. */
export const TAPS = 8;
export const TAPS_BEFORE = 2;
export const PHASES = 32;

/** A block, and the end of the one before. */
export const HELD_SAMPLES = BLOCK_SAMPLES + 2048;
export const GRID_CHIPS = 1024;

/** See kernels/steps. Buffers are given by their addresses. */
interface Steps {
  measureCells(samples: number, cells: number, means: number): number;
  followBackground(cells: number, count: number, loud: number): void;
  interpolate(
    samples: number,
    cells: number,
    taps: number,
    tapCount: number,
    origin: number,
    samplesPerChip: number,
    first: number,
    chips: number,
    i: number,
    q: number,
    magnitudes: number,
  ): void;
  findPreamble(magnitudes: number, from: number, to: number, whole: number, secondHalf: number, gap: number): number;
  projectOnCarrier(i: number, q: number, chips: number, out: number): void;
  slice(chips: number, bits: number, evidence: number, bytes: number, fit: number, isBeating: boolean): void;
}

/** In floats. */
const SIZES = {
  samples: 2 * HELD_SAMPLES,
  cells: (4 * HELD_SAMPLES) / CELL,
  taps: TIMINGS * TAPS * PHASES,
  i: TIMINGS * GRID_CHIPS,
  q: TIMINGS * GRID_CHIPS,
  magnitudes: TIMINGS * GRID_CHIPS,
  projected: TIMINGS * (PREAMBLE_CHIPS + 2 * LONG_BITS),
  // Two of each, for the magnitudes and for the projected chips.
  evidence: 2 * TIMINGS * (LONG_BITS + 1),
  bytes: 2 * TIMINGS * 4,
  fit: 2 * TIMINGS * 2,
};

export type Kernel = { readonly steps: Steps } & Readonly<Record<keyof typeof SIZES, Float32Array>>;

export function newKernel(): Kernel {
  const sizes = Object.fromEntries(Object.entries(SIZES).map(([name, floats]) => [name, 4 * floats]));
  const { exports, buffers } = loadKernel<Steps, string>(wasm, sizes);
  const views = Object.entries(buffers).map(([name, { buffer, byteOffset, length }]) => [
    name,
    new Float32Array(buffer, byteOffset, length / 4),
  ]);
  return { steps: exports, ...Object.fromEntries(views) };
}
