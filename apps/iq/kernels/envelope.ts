import { maxLane, powerOfFour, sumLanes } from "./shared/lanes";

export { zeroNonFinite } from "./shared/non-finite";

/** Writes the mean and the peak of |z|², as two f32, for each of `cells` runs of `cellSize` samples (a multiple of 4). */
export function meanAndPeak(samples: usize, cells: i32, cellSize: i32, output: usize): void {
  const scale = <f32>1 / <f32>cellSize;
  let at = samples;
  for (let cell = 0; cell < cells; cell++) {
    let sum = f32x4.splat(0);
    let peak = sum;
    for (const end = at + ((<usize>cellSize) << 3); at < end; at += 32) {
      const power = inline.always(powerOfFour(at));
      sum = f32x4.add(sum, power);
      peak = f32x4.pmax(peak, power);
    }
    store<f32>(output + ((<usize>cell) << 3), sumLanes(sum) * scale);
    store<f32>(output + ((<usize>cell) << 3), maxLane(peak), 4);
  }
}

/**
 * Writes two f32 for each of `cells` runs of 16 samples: the mean of |z|², and the mean of |z|⁴ over the square of
 * that. The second is near 2 for noise, 1 for a steady carrier, and NaN for silence.
 */
export function meanAndKurtosis(samples: usize, cells: i32, output: usize): void {
  for (let cell = 0; cell < cells; cell++) {
    const at = samples + ((<usize>cell) << 7);
    let a = inline.always(powerOfFour(at));
    let b = inline.always(powerOfFour(at + 32));
    let c = inline.always(powerOfFour(at + 64));
    let d = inline.always(powerOfFour(at + 96));
    const mean = sumLanes(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))) / 16;
    // Scaled before squaring, which would overflow or vanish for floats far from full scale.
    const scale = f32x4.splat(1 / mean);
    a = f32x4.mul(a, scale);
    b = f32x4.mul(b, scale);
    c = f32x4.mul(c, scale);
    d = f32x4.mul(d, scale);
    const squares = f32x4.add(f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)), f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)));
    store<f32>(output + ((<usize>cell) << 3), mean);
    store<f32>(output + ((<usize>cell) << 3), sumLanes(squares) / 16, 4);
  }
}

/** The largest |I| or |Q|. Reads whole groups of four samples. */
export function largestPart(samples: usize, count: i32): f32 {
  const end = samples + ((<usize>count) << 3);
  let a = f32x4.splat(0);
  let b = a;
  for (let at = samples; at < end; at += 32) {
    a = f32x4.pmax(a, f32x4.abs(v128.load(at)));
    b = f32x4.pmax(b, f32x4.abs(v128.load(at, 16)));
  }
  return maxLane(f32x4.pmax(a, b));
}

function increment(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

/**
 * Counts samples in a 512 by 512 grid of u32, with a row for each Q. `scale` is cells per unit, and must keep every
 * sample on the grid. Reads whole groups of four samples.
 */
export function countOnGrid(samples: usize, count: i32, scale: f32, grid: usize): void {
  const factor = f32x4.splat(scale);
  // Adding 1.5 * 2^23 leaves a whole number in the low bits, which is quicker than a saturating conversion.
  const centre = f32x4.splat(12582912 + 256);
  const mask = i32x4.splat(511);
  const end = samples + ((<usize>count) << 3);
  for (let at = samples; at < end; at += 32) {
    const a = v128.and(f32x4.add(f32x4.floor(f32x4.mul(v128.load(at), factor)), centre), mask);
    const b = v128.and(f32x4.add(f32x4.floor(f32x4.mul(v128.load(at, 16), factor)), centre), mask);
    const columns = i32x4.shl(v128.shuffle<u32>(a, b, 0, 2, 4, 6), 2);
    const rows = i32x4.shl(v128.shuffle<u32>(a, b, 1, 3, 5, 7), 11);
    const offsets = v128.or(columns, rows);
    increment(grid + i32x4.extract_lane(offsets, 0));
    increment(grid + i32x4.extract_lane(offsets, 1));
    increment(grid + i32x4.extract_lane(offsets, 2));
    increment(grid + i32x4.extract_lane(offsets, 3));
  }
}
