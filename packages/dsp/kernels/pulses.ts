import { scattered } from "./pulses/probes";
import { powerOfFour, sumLanes } from "./shared/lanes";

export { addTurns, countDips, pick, pickTurns, sumSides } from "./pulses/probes";
export { zeroNonFinite } from "./shared/non-finite";
export { sort } from "./sort";

function realsOfFour(samples: usize): v128 {
  return v128.shuffle<f32>(v128.load(samples), v128.load(samples, 16), 0, 2, 4, 6);
}

function imaginariesOfFour(samples: usize): v128 {
  return v128.shuffle<f32>(v128.load(samples), v128.load(samples, 16), 1, 3, 5, 7);
}

function swapParts(pair: v128): v128 {
  return v128.shuffle<f32>(pair, pair, 1, 0, 3, 2);
}

/**
 * Writes five f32 for `count` samples: the means of I, Q and |z|², and the two parts of the mean of
 * z[n+1] times the conjugate of z[n], over even n. It reads `blocks` stretches of `size` samples (a multiple of 4), scattered among them.
 */
export function moments(samples: usize, count: i32, blocks: i32, size: i32, output: usize): void {
  let sum = f32x4.splat(0);
  let power = sum;
  let along = sum;
  let across = sum;
  for (let block = 0; block < blocks; block++) {
    const start = samples + 8 * scattered(block, count - size);
    for (let at = start, end = start + 8 * size; at < end; at += 32) {
      const even = v128.shuffle<u64>(v128.load(at), v128.load(at, 16), 0, 2);
      const odd = v128.shuffle<u64>(v128.load(at), v128.load(at, 16), 1, 3);
      sum = f32x4.add(sum, f32x4.add(even, odd));
      power = f32x4.add(power, f32x4.add(f32x4.mul(even, even), f32x4.mul(odd, odd)));
      along = f32x4.add(along, f32x4.mul(even, odd));
      across = f32x4.add(across, f32x4.mul(even, inline.always(swapParts(odd))));
    }
  }
  const scale = <f32>1 / <f32>(blocks * size);
  store<f32>(output, (f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 2)) * scale);
  store<f32>(output, (f32x4.extract_lane(sum, 1) + f32x4.extract_lane(sum, 3)) * scale, 4);
  store<f32>(output, sumLanes(power) * scale, 8);
  store<f32>(output, 2 * sumLanes(along) * scale, 12);
  store<f32>(output, 2 * sumLanes(f32x4.mul(across, f32x4(1, -1, 1, -1))) * scale, 16);
}

/** Subtracts one sample from `count` others (an even number), in place. */
export function subtract(samples: usize, count: i32, i: f32, q: f32): void {
  const offset = f32x4(i, q, i, q);
  for (let at = samples, end = samples + ((<usize>count) << 3); at < end; at += 16) {
    v128.store(at, f32x4.sub(v128.load(at), offset));
  }
}

/** Writes `count` samples, each the mean of a pair whose second has been turned back by the given angle. */
export function halve(samples: usize, count: i32, cos: f32, sin: f32, output: usize): void {
  const along = f32x4.splat(cos);
  const across = f32x4(sin, -sin, sin, -sin);
  for (let done: usize = 0; done < (<usize>count) << 3; done += 16) {
    const a = v128.load(samples + 2 * done);
    const b = v128.load(samples + 2 * done, 16);
    const second = v128.shuffle<u64>(a, b, 1, 3);
    const turned = f32x4.add(f32x4.mul(second, along), f32x4.mul(inline.always(swapParts(second)), across));
    v128.store(output + done, f32x4.mul(f32x4.add(v128.shuffle<u64>(a, b, 0, 2), turned), f32x4.splat(0.5)));
  }
}

export function magnitudes(samples: usize, count: i32, output: usize): void {
  for (let done: usize = 0; done < (<usize>count) << 2; done += 16) {
    v128.store(output + done, f32x4.sqrt(inline.always(powerOfFour(samples + 2 * done))));
  }
}

/** Writes the turn from each sample to the next, as a point in the unit circle, projected on the given direction. */
export function turns(samples: usize, count: i32, cos: f32, sin: f32, output: usize): void {
  for (let done: usize = 0; done < (<usize>count) << 2; done += 16) {
    const at = samples + 2 * done;
    const i0 = inline.always(realsOfFour(at));
    const q0 = inline.always(imaginariesOfFour(at));
    const i1 = inline.always(realsOfFour(at + 8));
    const q1 = inline.always(imaginariesOfFour(at + 8));
    const real = f32x4.add(f32x4.mul(i1, i0), f32x4.mul(q1, q0));
    const imaginary = f32x4.sub(f32x4.mul(q1, i0), f32x4.mul(i1, q0));
    const before = f32x4.add(f32x4.mul(i0, i0), f32x4.mul(q0, q0));
    const after = f32x4.add(f32x4.mul(i1, i1), f32x4.mul(q1, q1));
    const power = f32x4.pmax(f32x4.add(before, after), f32x4.splat(1e-36));
    const projected = f32x4.add(f32x4.mul(real, f32x4.splat(2 * cos)), f32x4.mul(imaginary, f32x4.splat(2 * sin)));
    v128.store(output + done, f32x4.div(projected, power));
  }
}

/** Averages each of `count` values with the one `lag` later, in place. That doubles a moving average of `lag` values. */
export function smooth(values: usize, count: i32, lag: i32): void {
  for (let at = values, end = values + ((<usize>count) << 2); at < end; at += 16) {
    v128.store(at, f32x4.mul(f32x4.add(v128.load(at), v128.load(at + ((<usize>lag) << 2))), f32x4.splat(0.5)));
  }
}

/** A bit for each of 16 values, which is set if the value times `sign` is over `limit`. */
function passing(values: usize, sign: v128, limit: v128): i32 {
  const a = f32x4.gt(f32x4.mul(v128.load(values), sign), limit);
  const b = f32x4.gt(f32x4.mul(v128.load(values, 16), sign), limit);
  const c = f32x4.gt(f32x4.mul(v128.load(values, 32), sign), limit);
  const d = f32x4.gt(f32x4.mul(v128.load(values, 48), sign), limit);
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
}

/**
 * Writes as f64 each place where the values rise above `upper` or, after that, fall below `lower`. `high` is the state
 * at the first value. Returns how many there are, and stops at `most`.
 */
export function edges(values: usize, count: i32, lower: f32, upper: f32, high: bool, output: usize, most: i32): i32 {
  let found = 0;
  let index = 1;
  while (found < most) {
    // With the sign turned, a fall is a rise.
    const sign: f32 = high ? -1 : 1;
    const limit = high ? -lower : upper;
    for (; index < count; index += 16) {
      const passed = inline.always(passing(values + ((<usize>index) << 2), f32x4.splat(sign), f32x4.splat(limit)));
      if (passed === 0) continue;
      index += ctz(passed);
      break;
    }
    if (index >= count) break;
    const before = sign * load<f32>(values + ((<usize>(index - 1)) << 2));
    const after = sign * load<f32>(values + ((<usize>index) << 2));
    store<f64>(output + ((<usize>found) << 3), <f64>index - <f64>((after - limit) / (after - before)));
    found++;
    high = !high;
  }
  return found;
}
