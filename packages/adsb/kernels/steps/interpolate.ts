import { CHIP, dot } from "./lanes";

/** The most taps, and the samples before a chip's first point that they start at. */
const TAPS: usize = 8;
const BEFORE: usize = 2;

/** Two samples' I, or Q, times their taps for the four timings. */
function twoTaps(values: usize, row: usize, tap: usize): v128 {
  const first = v128.load32_splat(values + 8 * tap);
  const second = v128.load32_splat(values + 8 * tap, 8);
  return dot(first, v128.load(row + CHIP * tap), second, v128.load(row + CHIP * tap, CHIP));
}

function filtered(values: usize, row: usize, isLong: bool): v128 {
  const sum = f32x4.add(
    f32x4.add(inline.always(twoTaps(values, row, 0)), inline.always(twoTaps(values, row, 2))),
    inline.always(twoTaps(values, row, 4)),
  );
  return isLong ? f32x4.add(sum, inline.always(twoTaps(values, row, 6))) : sum;
}

/**
 * Writes I, Q and magnitude for `chips` chips of the grid, less the DC offset that `cells` holds for that time. `taps` has
 * a row for each 32nd of a sample, of which 6 or 8 taps are used. `first` counts chips and `origin` samples from the start
 * of the stream, so that rounding never depends on a buffer.
 */
export function interpolate(
  samples: usize,
  cells: usize,
  taps: usize,
  tapCount: i32,
  origin: f64,
  samplesPerChip: f64,
  first: f64,
  chips: i32,
  outI: usize,
  outQ: usize,
  magnitudes: usize,
): void {
  // In 2^-40 of a sample. The product wraps round in a long stream, but its difference from the origin is still exact.
  const step = <u64>(samplesPerChip * 1099511627776.0);
  let position = <u64>(<i64>first) * step - ((<u64>(<i64>origin)) << 40) + ((<u64>1) << 34);
  for (let to: usize = 0; to < <usize>chips * CHIP; to += CHIP, position += step) {
    const place = <usize>(position >> 35);
    const at = samples + (((place >> 5) - BEFORE) << 3);
    const row = taps + (place & 31) * TAPS * CHIP;
    const cell = cells + ((place >> 9) << 4);
    const i = f32x4.sub(inline.always(filtered(at, row, tapCount > 6)), v128.load32_splat(cell));
    const q = f32x4.sub(inline.always(filtered(at + 4, row, tapCount > 6)), v128.load32_splat(cell, 4));
    v128.store(outI + to, i);
    v128.store(outQ + to, q);
    v128.store(magnitudes + to, f32x4.sqrt(dot(i, i, q, q)));
  }
}
