// Sums over one block of samples. Both kernels write these twelve float64 values to `out`.
const SUM: usize = 0; // I, Q
const SQUARES: usize = 16; // I, Q
const MIN: usize = 32; // I, Q
const MAX: usize = 48; // I, Q
const PRODUCT: usize = 64;
const PEAK: usize = 72;
const CLIPPED: usize = 80;
const NON_FINITE: usize = 88;

/** 256 vectors: the most whose signed bytes can be summed in 16 bits. */
const PIECE_BYTES: usize = 4096;

function total(lanes: v128): f64 {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return <f64>i32x4.extract_lane(halves, 0) + <f64>i32x4.extract_lane(halves, 1);
}

/** Leaves the lowest I in byte 0 and the lowest Q in byte 1. */
function lowestPair(bytes: v128): v128 {
  bytes = i8x16.min_s(bytes, i32x4.shuffle(bytes, bytes, 2, 3, 0, 1));
  bytes = i8x16.min_s(bytes, i64x2.shr_u(bytes, 32));
  return i8x16.min_s(bytes, i64x2.shr_u(bytes, 16));
}

function highestPair(bytes: v128): v128 {
  return v128.not(lowestPair(v128.not(bytes)));
}

function countClipped(data: usize, end: usize, flips: v128): i32 {
  const zero = i16x8.splat(0);
  const two = i8x16.splat(2);
  // Adding this takes the highest code to 0 and the lowest to 1.
  const wrap = i8x16.sub(i8x16.splat(-127), flips);
  const samples = <i32>(end - data) / 2;
  let clean = zero;
  for (; data < end; data += 16) {
    clean = i16x8.sub(clean, i16x8.eq(i8x16.sub_sat_u(two, i8x16.add(v128.load(data), wrap)), zero));
  }
  return samples - <i32>total(i32x4.extadd_pairwise_i16x8_s(clean));
}

/** For each sample, 5 (I² + Q²) + tenths (I + Q): an integer that rises with the power of (I, Q) + tenths / 10. */
function ranks(pairs: v128, tenths: v128): v128 {
  return i32x4.dot_i16x8_s(pairs, i16x8.add(i16x8.mul(pairs, i16x8.splat(5)), tenths));
}

function highestLane(lanes: v128): i32 {
  const halves = i32x4.max_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return max(i32x4.extract_lane(halves, 0), i32x4.extract_lane(halves, 1));
}

function highestRank(data: usize, end: usize, flips: v128, tenths: v128): i32 {
  let highest = i32x4.splat(i32.MIN_VALUE);
  for (; data < end; data += 16) {
    const bytes = v128.xor(v128.load(data), flips);
    highest = i32x4.max_s(highest, ranks(i16x8.extend_low_i8x16_s(bytes), tenths));
    highest = i32x4.max_s(highest, ranks(i16x8.extend_high_i8x16_s(bytes), tenths));
  }
  return highestLane(highest);
}

function peakPower(data: usize, end: usize, flip: i8, bias: f64): f64 {
  let peak: f64 = 0;
  for (; data < end; data += 2) {
    const i = <f64>(<i8>(load<i8>(data) ^ flip)) + bias;
    const q = <f64>(<i8>(load<i8>(data, 1) ^ flip)) + bias;
    if (i * i + q * q > peak) peak = i * i + q * q;
  }
  return peak;
}

/** The rank of the strongest sample in every block so far. */
let bestRank: i32 = i32.MIN_VALUE;

/**
 * Exact sums of bytes, read as signed after XOR with `flip`, for a multiple of 8 samples up to 2^17. The peak is of
 * the values plus `bias`, which is close to a whole number of tenths, and is 0 unless it beats every earlier block's.
 */
export function sumBytes(data: usize, samples: usize, flip: i8, bias: f64, out: usize): void {
  const flips = i8x16.splat(flip);
  const tenths = i16x8.splat(<i16>nearest(bias * 10));
  const zero = i32x4.splat(0);
  let sumI = zero;
  let sumQ = zero;
  let squaresI = zero;
  let squaresQ = zero;
  let products = zero;
  let lowest = i8x16.splat(127);
  let highest = i8x16.splat(-128);
  let clipped = 0;
  let peak: f64 = 0;

  for (const last = data + samples * 2; data < last; data += PIECE_BYTES) {
    const end = min(data + PIECE_BYTES, last);
    let pieceI = zero;
    let pieceQ = zero;
    let low = i8x16.splat(127);
    let high = i8x16.splat(-128);
    for (let at = data; at < end; at += 16) {
      const bytes = v128.xor(v128.load(at), flips);
      const i = i16x8.shr_s(i16x8.shl(bytes, 8), 8);
      const q = i16x8.shr_s(bytes, 8);
      low = i8x16.min_s(low, bytes);
      high = i8x16.max_s(high, bytes);
      pieceI = i16x8.add(pieceI, i);
      pieceQ = i16x8.add(pieceQ, q);
      squaresI = i32x4.add(squaresI, i32x4.dot_i16x8_s(i, i));
      squaresQ = i32x4.add(squaresQ, i32x4.dot_i16x8_s(q, q));
      products = i32x4.add(products, i32x4.dot_i16x8_s(i, q));
    }
    sumI = i32x4.add(sumI, i32x4.extadd_pairwise_i16x8_s(pieceI));
    sumQ = i32x4.add(sumQ, i32x4.extadd_pairwise_i16x8_s(pieceQ));
    lowest = i8x16.min_s(lowest, low);
    highest = i8x16.max_s(highest, high);

    // The piece's extremes tell whether it can hold a clipped sample or a new peak. Few pieces need a second look.
    if (v128.any_true(v128.or(i8x16.eq(low, i8x16.splat(-128)), i8x16.eq(high, i8x16.splat(127))))) {
      clipped += countClipped(data, end, flips);
    }
    const corners = i8x16.shuffle(
      lowestPair(low),
      highestPair(high),
      0,
      1,
      0,
      17,
      16,
      1,
      16,
      17,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
      0,
    );
    if (highestLane(ranks(i16x8.extend_low_i8x16_s(corners), tenths)) > bestRank) {
      const rank = highestRank(data, end, flips, tenths);
      if (rank > bestRank) {
        bestRank = rank;
        peak = peakPower(data, end, flip, bias);
      }
    }
  }

  lowest = lowestPair(lowest);
  highest = highestPair(highest);
  v128.store(out, f64x2(total(sumI), total(sumQ)), SUM);
  v128.store(out, f64x2(total(squaresI), total(squaresQ)), SQUARES);
  v128.store(out, f64x2(i8x16.extract_lane_s(lowest, 0), i8x16.extract_lane_s(lowest, 1)), MIN);
  v128.store(out, f64x2(i8x16.extract_lane_s(highest, 0), i8x16.extract_lane_s(highest, 1)), MAX);
  store<f64>(out, total(products), PRODUCT);
  store<f64>(out, peak, PEAK);
  store<f64>(out, clipped, CLIPPED);
  store<f64>(out, 0, NON_FINITE);
}

/**
 * Sums of float samples, each `sampleBytes` long, less (`originI`, `originQ`), which keeps a small spread on a large offset from cancelling.
 * A sample is clipped with a value at or past `clipLow` or `clipHigh`.
 */
export function sumFloats(
  data: usize,
  samples: usize,
  sampleBytes: usize,
  originI: f64,
  originQ: f64,
  clipLow: f64,
  clipHigh: f64,
  out: usize,
): void {
  const origin = f64x2(originI, originQ);
  const floor = f64x2.splat(clipLow);
  const ceiling = f64x2.splat(clipHigh);
  let sums = f64x2.splat(0);
  let squares = sums;
  let products = sums;
  let peak: f64 = 0;
  let lowest = f64x2.splat(Infinity);
  let highest = f64x2.splat(-Infinity);
  let clipped = 0;
  let nonFinite = 0;

  for (const end = data + samples * sampleBytes; data < end; data += sampleBytes) {
    const sample = sampleBytes === 8 ? f64x2.promote_low_f32x4(v128.load64_zero(data)) : v128.load(data);
    const parts = f64x2.mul(sample, sample);
    const power = f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1);
    // A NaN or an infinity is never below the peak, so this rare branch finds those too.
    if (!(power <= peak)) {
      if (!i64x2.all_true(f64x2.eq(f64x2.sub(sample, sample), f64x2.splat(0)))) {
        nonFinite++;
        continue;
      }
      peak = min(power, f64.MAX_VALUE);
    }
    clipped += <i32>(i64x2.bitmask(v128.or(f64x2.le(sample, floor), f64x2.ge(sample, ceiling))) !== 0);
    const moved = f64x2.sub(sample, origin);
    sums = f64x2.add(sums, moved);
    squares = f64x2.add(squares, f64x2.mul(moved, moved));
    products = f64x2.add(products, f64x2.mul(moved, i32x4.shuffle(moved, moved, 2, 3, 0, 1)));
    lowest = f64x2.pmin(lowest, sample);
    highest = f64x2.pmax(highest, sample);
  }

  v128.store(out, sums, SUM);
  v128.store(out, squares, SQUARES);
  v128.store(out, lowest, MIN);
  v128.store(out, highest, MAX);
  store<f64>(out, f64x2.extract_lane(products, 0), PRODUCT);
  store<f64>(out, peak, PEAK);
  store<f64>(out, clipped, CLIPPED);
  store<f64>(out, nonFinite, NON_FINITE);
}
