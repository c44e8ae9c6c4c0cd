// Every output is summed in one fixed order, wherever it falls in a call, so chunking cannot change a bit of it.

export { zeroNonFinite } from "./shared/non-finite";

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/**
 * A half-band filter that keeps every second sample. Output m is centred on input 2m + 2 * pairs - 1.
 * `taps` holds the `pairs` distinct side taps, outermost first, each four times. `even` and `odd` are scratch space.
 * Works in runs of eight outputs, so every buffer needs that much slack.
 */
export function halve(input: usize, count: i32, taps: usize, pairs: i32, even: usize, odd: usize, output: usize): void {
  const half = (<usize>(count + 2 * pairs)) << 3;
  for (let at: usize = 0; at < half; at += 16) {
    const a = v128.load(input + (at << 1));
    const b = v128.load(input + (at << 1), 16);
    v128.store(even + at, v128.shuffle<u64>(a, b, 0, 2));
    v128.store(odd + at, v128.shuffle<u64>(a, b, 1, 3));
  }

  const centreTap = f32x4.splat(0.5);
  const size = (<usize>count) << 3;
  const tapsEnd = taps + ((<usize>pairs) << 4);
  for (let at: usize = 0; at < size; at += 64) {
    const centre = odd + at + ((<usize>(pairs - 1)) << 3);
    let a = f32x4.mul(centreTap, v128.load(centre));
    let b = f32x4.mul(centreTap, v128.load(centre, 16));
    let c = f32x4.mul(centreTap, v128.load(centre, 32));
    let d = f32x4.mul(centreTap, v128.load(centre, 48));
    let left = even + at;
    let right = left + ((<usize>(2 * pairs - 1)) << 3);
    for (let next = taps; next < tapsEnd; next += 16) {
      const tap = v128.load(next);
      a = addProduct(a, tap, f32x4.add(v128.load(left), v128.load(right)));
      b = addProduct(b, tap, f32x4.add(v128.load(left, 16), v128.load(right, 16)));
      c = addProduct(c, tap, f32x4.add(v128.load(left, 32), v128.load(right, 32)));
      d = addProduct(d, tap, f32x4.add(v128.load(left, 48), v128.load(right, 48)));
      left += 8;
      right -= 8;
    }
    v128.store(output + at, a);
    v128.store(output + at, b, 16);
    v128.store(output + at, c, 32);
    v128.store(output + at, d, 48);
  }
}

/** I and Q of the dot product, in the low two lanes. `size` is in bytes, a multiple of 64. */
function dot(samples: usize, row: usize, size: usize): v128 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let at: usize = 0; at < size; at += 64) {
    const x = samples + at;
    const h = row + at;
    a = addProduct(a, v128.load(x), v128.load(h));
    b = addProduct(b, v128.load(x, 16), v128.load(h, 16));
    c = addProduct(c, v128.load(x, 32), v128.load(h, 32));
    d = addProduct(d, v128.load(x, 48), v128.load(h, 48));
  }
  const sum = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
  return f32x4.add(sum, v128.shuffle<u64>(sum, sum, 1, 0));
}

// The next output lies `fraction / denominator` of a sample past the window at `consumed`. Integers cannot drift.
let wholeStep = 0;
let fractionStep: i64 = 0;
let denominator: i64 = 1;
let fraction: i64 = 0;
let consumed = 0;

/** Sets the distance between outputs to `whole + numerator / over` inputs. */
export function setStep(whole: i32, numerator: i64, over: i64): void {
  wholeStep = whole;
  fractionStep = numerator;
  denominator = over;
  fraction = 0;
}

/** How many inputs the last call of `interpolate` has finished with. */
export function inputsConsumed(): i32 {
  return consumed;
}

/**
 * A polyphase filter. `table` has `phases + 1` rows of `taps` taps, each tap twice. Unless there is a row for every
 * fraction, the two nearest rows are blended. Returns the number of outputs, at most `room`.
 */
export function interpolate(
  input: usize,
  held: i32,
  table: usize,
  taps: i32,
  phases: i32,
  output: usize,
  room: i32,
): i32 {
  const rowSize = (<usize>taps) << 3;
  const whole = wholeStep;
  const step = fractionStep;
  const over = denominator;
  const exact = over === <i64>phases;
  const toPhase = <f64>phases / <f64>over;
  let part = fraction;
  let index = 0;
  let count = 0;
  for (; index + taps <= held && count < room; count++) {
    const window = input + ((<usize>index) << 3);
    let value: v128;
    if (exact) {
      value = inline.always(dot(window, table + <usize>part * rowSize, rowSize));
    } else {
      const phase = <f64>part * toPhase;
      const row = min(<i32>phase, phases - 1);
      const before = inline.always(dot(window, table + <usize>row * rowSize, rowSize));
      const after = inline.always(dot(window, table + <usize>(row + 1) * rowSize, rowSize));
      value = addProduct(before, f32x4.splat(<f32>(phase - <f64>row)), f32x4.sub(after, before));
    }
    v128.store64_lane(output + ((<usize>count) << 3), value, 0);
    part += step;
    const carry = part >= over;
    part -= select<i64>(over, 0, carry);
    index += whole + <i32>carry;
  }
  fraction = part;
  consumed = index;
  return count;
}
