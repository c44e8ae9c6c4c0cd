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
 * Writes four f32 for each of `cells` runs of 16 samples: the means of I, Q and |z|², and the mean of |z|⁴ over the
 * square of the last. That is near 2 for noise, 1 for a steady carrier, and NaN for silence.
 */
export function moments(samples: usize, cells: i32, output: usize): void {
  for (let cell = 0; cell < cells; cell++) {
    const at = samples + ((<usize>cell) << 7);
    let sum = f32x4.splat(0);
    for (let pair = at; pair < at + 128; pair += 32)
      sum = f32x4.add(sum, f32x4.add(v128.load(pair), v128.load(pair, 16)));
    sum = f32x4.add(sum, v128.shuffle<u64>(sum, sum, 1, 0));

    let a = inline.always(powerOfFour(at));
    let b = inline.always(powerOfFour(at + 32));
    let c = inline.always(powerOfFour(at + 64));
    let d = inline.always(powerOfFour(at + 96));
    const power = sumLanes(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))) / 16;
    // Scaled before squaring, which would overflow or vanish for floats far from full scale.
    const scale = f32x4.splat(1 / power);
    a = f32x4.mul(a, scale);
    b = f32x4.mul(b, scale);
    c = f32x4.mul(c, scale);
    d = f32x4.mul(d, scale);
    const squares = f32x4.add(f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)), f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)));

    const result = output + ((<usize>cell) << 4);
    v128.store(result, f32x4.mul(sum, f32x4.splat(1.0 / 16)));
    store<f32>(result, power, 8);
    store<f32>(result, sumLanes(squares) / 16, 12);
  }
}

/** Subtracts one sample from all the others, in place. Zeros stay, since they stand for samples that are missing. */
export function subtract(samples: usize, count: i32, i: f32, q: f32): void {
  const offset = f32x4(i, q, i, q);
  const end = samples + ((<usize>count) << 3);
  for (let at = samples; at < end; at += 16) {
    const pair = v128.load(at);
    v128.store(at, v128.andnot(f32x4.sub(pair, offset), i64x2.eq(pair, i64x2.splat(0))));
  }
}

/** Subtracts one sample from all, in place and in f64, and adds their power to `energy`. One that is not finite becomes zero. */
export function centre(samples: usize, count: i32, i: f64, q: f64, energy: f64): f64 {
  const offset = f64x2(i, q);
  const end = samples + ((<usize>count) << 3);
  for (let at = samples; at < end; at += 8) {
    const sample = f64x2.sub(f64x2.promote_low_f32x4(v128.load64_zero(at)), offset);
    const squares = f64x2.mul(sample, sample);
    const power = f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
    if (power < Infinity) {
      v128.store64_lane(at, f32x4.demote_f64x2_zero(sample), 0);
      energy += power;
    } else {
      store<u64>(at, 0);
    }
  }
  return energy;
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
 * Counts samples in a 512 by 512 grid of u32, with a row for each Q. Rows are 528 apart: a power of two would crowd
 * them into a few sets of the cache. `scale` is cells per unit, and must keep every sample on the grid. Reads whole
 * groups of four samples.
 */
export function countOnGrid(samples: usize, count: i32, scale: f32, grid: usize): void {
  const factor = f32x4.splat(scale);
  // Adding 1.5 * 2^23 leaves a whole number in the low bits, which is quicker than a saturating conversion.
  const centre = f32x4.splat(12582912 + 256);
  const end = samples + ((<usize>count) << 3);
  // Bytes for each step of I and of Q. The high half of each lane, which holds the float's exponent, counts for nothing.
  const strides = i16x8(4, 0, 2112, 0, 4, 0, 2112, 0);
  for (let at = samples; at < end; at += 32) {
    const a = i32x4.dot_i16x8_s(f32x4.add(f32x4.floor(f32x4.mul(v128.load(at), factor)), centre), strides);
    const b = i32x4.dot_i16x8_s(f32x4.add(f32x4.floor(f32x4.mul(v128.load(at, 16), factor)), centre), strides);
    const offsets = i32x4.add(v128.shuffle<u32>(a, b, 0, 2, 4, 6), v128.shuffle<u32>(a, b, 1, 3, 5, 7));
    increment(grid + i32x4.extract_lane(offsets, 0));
    increment(grid + i32x4.extract_lane(offsets, 1));
    increment(grid + i32x4.extract_lane(offsets, 2));
    increment(grid + i32x4.extract_lane(offsets, 3));
  }
}
