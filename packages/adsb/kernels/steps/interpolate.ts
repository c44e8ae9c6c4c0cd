import { CHIP, dot } from "./lanes";

/** The most taps, and the samples before a chip's first point that they start at. */
export const TAPS: usize = 8;
const BEFORE: usize = 2;
/** The taps are tapered to nothing this many samples from the middle. */
const WINDOW = 5;
/** A place is a number of samples with this many bits after the point. The first five of them choose the row of taps. */
export const PLACE_BITS: u64 = 40;
const PHASES = 32;

/** For each phase and each tap, its weights at the four timings. */
const taps = memory.data(PHASES * 8 * 16, 64);
let tapCount: usize = TAPS;

function sinc(x: f64): f64 {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The weight of a sample so far from a chip's middle, in the signal's mean over that chip. */
function weightAt(distance: f64, samplesPerChip: f64): f64 {
  let sum: f64 = 0;
  for (let fifth = -2; fifth <= 2; fifth++) sum += sinc(distance - 0.2 * fifth * samplesPerChip);
  return sum * sinc(distance / WINDOW);
}

/** Works out the filter that matches a pulse. */
export function setUpFilter(samplesPerChip: f64): void {
  tapCount = samplesPerChip > 1.7 ? TAPS : 6;
  for (let phase = 0; phase < PHASES; phase++) {
    for (let timing = 0; timing < 4; timing++) {
      const middle = <f64>BEFORE + <f64>phase / PHASES + (timing * samplesPerChip) / 4;
      const first = taps + <usize>phase * TAPS * CHIP + 4 * <usize>timing;
      let gain: f64 = 0;
      for (let tap: usize = 0; tap < tapCount; tap++) gain += weightAt(<f64>tap - middle, samplesPerChip);
      for (let tap: usize = 0; tap < tapCount; tap++) {
        store<f32>(first + tap * CHIP, <f32>(weightAt(<f64>tap - middle, samplesPerChip) / gain));
      }
    }
  }
}

/** Two samples' I, or Q, times their taps for the four timings. */
function twoTaps(values: usize, row: usize): v128 {
  return dot(v128.load32_splat(values), v128.load(row), v128.load32_splat(values, 8), v128.load(row, CHIP));
}

function filtered(values: usize, row: usize, isLong: bool): v128 {
  const sum = f32x4.add(
    f32x4.add(inline.always(twoTaps(values, row)), inline.always(twoTaps(values + 16, row + 2 * CHIP))),
    inline.always(twoTaps(values + 32, row + 4 * CHIP)),
  );
  return isLong ? f32x4.add(sum, inline.always(twoTaps(values + 48, row + 6 * CHIP))) : sum;
}

/**
 * Writes I, Q and magnitude for `chips` chips, less the DC offset that `cells` holds for that time. The first is at the
 * place `first`, and each is a `step` after the last.
 */
export function interpolate(
  samples: usize,
  cells: usize,
  first: u64,
  step: u64,
  chips: i32,
  outI: usize,
  outQ: usize,
  magnitudes: usize,
): void {
  const isLong = tapCount > 6;
  // Half a phase is added, to round.
  let position = first + ((<u64>1) << (PLACE_BITS - 6));
  for (let to: usize = 0; to < <usize>chips * CHIP; to += CHIP, position += step) {
    const place = <usize>(position >> (PLACE_BITS - 5));
    const at = samples + (((place >> 5) - BEFORE) << 3);
    const row = taps + (place & 31) * TAPS * CHIP;
    const cell = cells + ((place >> 9) << 4);
    const i = f32x4.sub(inline.always(filtered(at, row, isLong)), v128.load32_splat(cell));
    const q = f32x4.sub(inline.always(filtered(at + 4, row, isLong)), v128.load32_splat(cell, 4));
    v128.store(outI + to, i);
    v128.store(outQ + to, q);
    v128.store(magnitudes + to, f32x4.sqrt(dot(i, i, q, q)));
  }
}
