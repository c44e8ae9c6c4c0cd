// Every output is worked out in one fixed order, wherever it falls in a call, so chunking cannot change a bit of it.

export { zeroNonFinite } from "./shared/non-finite";

/** Far enough below the largest float that no later filter overflows. */
const LARGEST: f32 = 1e30;

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** In this order, `pmin` also turns NaN into the bound. */
function bounded(x: v128): v128 {
  return f32x4.pmax(f32x4.splat(-LARGEST), f32x4.pmin(f32x4.splat(LARGEST), x));
}

/**
 * Output m is the sum of tap k times input m + k. Each of the `length` taps is four floats: those for the first and
 * second value of a pair, twice. Works in runs of sixteen outputs, so both buffers need that much slack.
 */
export function convolve(input: usize, count: i32, taps: usize, length: i32, output: usize): void {
  const size = (<usize>count) << 3;
  const tapsEnd = taps + ((<usize>length) << 4);
  for (let at: usize = 0; at < size; at += 128) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    let window = input + at;
    for (let next = taps; next < tapsEnd; next += 16) {
      const tap = v128.load(next);
      a = addProduct(a, tap, v128.load(window));
      b = addProduct(b, tap, v128.load(window, 16));
      c = addProduct(c, tap, v128.load(window, 32));
      d = addProduct(d, tap, v128.load(window, 48));
      e = addProduct(e, tap, v128.load(window, 64));
      f = addProduct(f, tap, v128.load(window, 80));
      g = addProduct(g, tap, v128.load(window, 96));
      h = addProduct(h, tap, v128.load(window, 112));
      window += 8;
    }
    v128.store(output + at, bounded(a));
    v128.store(output + at, bounded(b), 16);
    v128.store(output + at, bounded(c), 32);
    v128.store(output + at, bounded(d), 48);
    v128.store(output + at, bounded(e), 64);
    v128.store(output + at, bounded(f), 80);
    v128.store(output + at, bounded(g), 96);
    v128.store(output + at, bounded(h), 112);
  }
}

/** The angles of four points, to about 1e-5 radians. A point at the origin, or one that has overflowed, gives 0. */
function angles(x: v128, y: v128): v128 {
  const across = f32x4.abs(x);
  const up = f32x4.abs(y);
  const ratio = f32x4.div(f32x4.pmin(across, up), f32x4.pmax(across, up));
  const square = f32x4.mul(ratio, ratio);
  // The arctangent from 0 to 1: Abramowitz and Stegun, 4.4.47.
  let series = addProduct(f32x4.splat(-0.085133), square, f32x4.splat(0.0208351));
  series = addProduct(f32x4.splat(0.180141), square, series);
  series = addProduct(f32x4.splat(-0.3302995), square, series);
  series = addProduct(f32x4.splat(0.999866), square, series);
  let angle = f32x4.mul(ratio, series);
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI / 2), angle), angle, f32x4.gt(up, across));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI), angle), angle, f32x4.lt(x, f32x4.splat(0)));
  angle = v128.xor(angle, v128.and(y, f32x4.splat(-0.0)));
  return v128.and(angle, f32x4.eq(angle, angle));
}

/** Output m is the pair (`gain` times the angle from input m to input m + 1, 0). Works in runs of four. */
export function discriminate(input: usize, count: i32, gain: f32, output: usize): void {
  const size = (<usize>count) << 3;
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < size; at += 32) {
    const a = v128.load(input + at);
    const b = v128.load(input + at, 16);
    const c = v128.load(input + at, 8);
    const d = v128.load(input + at, 24);
    const lastI = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
    const lastQ = v128.shuffle<f32>(a, b, 1, 3, 5, 7);
    const i = v128.shuffle<f32>(c, d, 0, 2, 4, 6);
    const q = v128.shuffle<f32>(c, d, 1, 3, 5, 7);
    const x = addProduct(f32x4.mul(i, lastI), q, lastQ);
    const y = f32x4.sub(f32x4.mul(q, lastI), f32x4.mul(i, lastQ));
    const turns = f32x4.mul(angles(x, y), f32x4.splat(gain));
    v128.store(output + at, v128.shuffle<f32>(turns, zero, 0, 4, 1, 4));
    v128.store(output + at, v128.shuffle<f32>(turns, zero, 2, 4, 3, 4), 16);
  }
}
