// Sample format conversions. `count` is in values, and is rounded up to whole vectors: buffers are padded for that.
// `flip` is XORed with each integer, which turns offset binary into two's complement and back.

export function swapBytes(data: usize, bytes: usize, width: u8): void {
  const order = v128.xor(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(width - 1));
  for (const end = data + bytes; data < end; data += 16) v128.store(data, i8x16.swizzle(v128.load(data), order));
}

export function flipTopBits(from: usize, to: usize, count: usize): void {
  const top = i8x16.splat(-128);
  for (let i: usize = 0; i < count; i += 16) v128.store(to + i, v128.xor(v128.load(from + i), top));
}

function centre(words: v128, offset: v128): v128 {
  return f32x4.sub(f32x4.convert_i32x4_s(words), offset);
}

/** (byte - offset) * factor */
export function bytesToF32(from: usize, to: usize, count: usize, flip: i8, offset: f32, factor: f32): void {
  const flips = i8x16.splat(flip);
  const offsets = f32x4.splat(offset);
  const factors = f32x4.splat(factor);
  for (const end = from + count; from < end; from += 16, to += 64) {
    const bytes = v128.xor(v128.load(from), flips);
    const low = i16x8.extend_low_i8x16_u(bytes);
    const high = i16x8.extend_high_i8x16_u(bytes);
    v128.store(to, f32x4.mul(centre(i32x4.extend_low_i16x8_u(low), offsets), factors));
    v128.store(to, f32x4.mul(centre(i32x4.extend_high_i16x8_u(low), offsets), factors), 16);
    v128.store(to, f32x4.mul(centre(i32x4.extend_low_i16x8_u(high), offsets), factors), 32);
    v128.store(to, f32x4.mul(centre(i32x4.extend_high_i16x8_u(high), offsets), factors), 48);
  }
}

/** In place. Multiplying by the reciprocal would round differently. */
export function divideF32(data: usize, count: usize, divisor: f32): void {
  const divisors = f32x4.splat(divisor);
  for (const end = data + count * 4; data < end; data += 16) v128.store(data, f32x4.div(v128.load(data), divisors));
}

export function i16ToF32(from: usize, to: usize, count: usize, flip: i16, factor: f32): void {
  const flips = i16x8.splat(flip);
  const factors = f32x4.splat(factor);
  for (const end = from + count * 2; from < end; from += 16, to += 32) {
    const words = v128.xor(v128.load(from), flips);
    v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(words)), factors));
    v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(words)), factors), 16);
  }
}

export function i24ToF32(from: usize, to: usize, count: usize): void {
  const intoTopBytes = i8x16(-1, 0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11);
  const factors = f32x4.splat(1.0 / 2147483648.0);
  for (const end = from + count * 3; from < end; from += 12, to += 16) {
    v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(i8x16.swizzle(v128.load(from), intoTopBytes)), factors));
  }
}

export function i32ToF32(from: usize, to: usize, count: usize, flip: i32, factor: f32): void {
  const flips = i32x4.splat(flip);
  const factors = f32x4.splat(factor);
  for (const end = from + count * 4; from < end; from += 16, to += 16) {
    v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(v128.xor(v128.load(from), flips)), factors));
  }
}

export function i32ToF64(from: usize, to: usize, count: usize, flip: i32, factor: f64): void {
  const flips = i32x4.splat(flip);
  const factors = f64x2.splat(factor);
  for (const end = from + count * 4; from < end; from += 8, to += 16) {
    v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(v128.xor(v128.load64_zero(from), flips)), factors));
  }
}

export function f32ToF64(from: usize, to: usize, count: usize): void {
  for (const end = from + count * 4; from < end; from += 8, to += 16) {
    v128.store(to, f64x2.promote_low_f32x4(v128.load64_zero(from)));
  }
}

export function f64ToF32(from: usize, to: usize, count: usize): void {
  for (const end = from + count * 8; from < end; from += 16, to += 8) {
    v128.store64_lane(to, f32x4.demote_f64x2_zero(v128.load(from)), 0);
  }
}

function sumLanes(lanes: v128): i32 {
  const halves = i32x4.add(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/**
 * Rounds value * factor + offset to an int32 in -limit..limit - 1, with NaN as 0. Returns how many saturated.
 * `limit` is at most 2^22: adding 1.5 * 2^23 then leaves the rounded integer in the float's low bits.
 */
export function roundF32(from: usize, to: usize, count: usize, factor: f32, offset: f32, limit: f32): i32 {
  const factors = f32x4.splat(factor);
  const offsets = f32x4.splat(offset);
  const magic = f32x4.splat(12582912);
  const lowest = f32x4.splat(12582912 - limit);
  const highest = f32x4.splat(12582911 + limit);
  let saturated = i32x4.splat(0);
  for (const end = from + count * 4; from < end; from += 16, to += 16) {
    const value = v128.load(from);
    const number = v128.and(value, f32x4.eq(value, value));
    const rounded = f32x4.add(f32x4.add(f32x4.mul(number, factors), offsets), magic);
    const kept = f32x4.pmin(f32x4.pmax(rounded, lowest), highest);
    saturated = i32x4.sub(saturated, f32x4.ne(kept, rounded));
    v128.store(to, i32x4.sub(kept, magic));
  }
  return sumLanes(saturated);
}

/** As `roundF32`, for a `limit` of up to 2^31. */
export function roundF64(from: usize, to: usize, count: usize, factor: f64, offset: f64, limit: f64): i32 {
  const factors = f64x2.splat(factor);
  const offsets = f64x2.splat(offset);
  const magic = f64x2.splat(6755399441055744);
  const lowest = f64x2.splat(6755399441055744 - limit);
  const highest = f64x2.splat(6755399441055743 + limit);
  let saturated = i64x2.splat(0);
  for (const end = from + count * 8; from < end; from += 16, to += 8) {
    const value = v128.load(from);
    const number = v128.and(value, f64x2.eq(value, value));
    const rounded = f64x2.add(f64x2.add(f64x2.mul(number, factors), offsets), magic);
    const kept = f64x2.pmin(f64x2.pmax(rounded, lowest), highest);
    saturated = i64x2.sub(saturated, f64x2.ne(kept, rounded));
    v128.store64_lane(to, i32x4.shuffle(kept, kept, 0, 2, 0, 2), 0);
  }
  return sumLanes(saturated);
}

/** Stores int32 values, which already fit, in `width` bytes each. */
export function narrow(from: usize, to: usize, count: usize, width: i32, flip: i32): void {
  const end = from + count * 4;
  if (width === 1) {
    const flips = i8x16.splat(<i8>flip);
    for (; from < end; from += 64, to += 16) {
      const low = i16x8.narrow_i32x4_s(v128.load(from), v128.load(from, 16));
      const high = i16x8.narrow_i32x4_s(v128.load(from, 32), v128.load(from, 48));
      v128.store(to, v128.xor(i8x16.narrow_i16x8_s(low, high), flips));
    }
  } else if (width === 2) {
    const flips = i16x8.splat(<i16>flip);
    for (; from < end; from += 32, to += 16) {
      v128.store(to, v128.xor(i16x8.narrow_i32x4_s(v128.load(from), v128.load(from, 16)), flips));
    }
  } else if (width === 3) {
    const lowBytes = i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -1, -1, -1, -1);
    for (; from < end; from += 16, to += 12) v128.store(to, i8x16.swizzle(v128.load(from), lowBytes));
  } else {
    const flips = i32x4.splat(flip);
    for (; from < end; from += 16, to += 16) v128.store(to, v128.xor(v128.load(from), flips));
  }
}

/** Each byte becomes the high half of an int16 whose low half is `low`. */
export function bytesToI16(from: usize, to: usize, count: usize, flip: i8, low: i16): void {
  const flips = i8x16.splat(flip);
  const lows = i16x8.splat(low);
  for (const end = from + count; from < end; from += 16, to += 32) {
    const bytes = v128.xor(v128.load(from), flips);
    v128.store(to, v128.or(i16x8.shl(i16x8.extend_low_i8x16_u(bytes), 8), lows));
    v128.store(to, v128.or(i16x8.shl(i16x8.extend_high_i8x16_u(bytes), 8), lows), 16);
  }
}

/** The high half of each int16 plus `bias`; `tie` is added too when the high half is odd. Returns how many saturated. */
export function i16ToBytes(from: usize, to: usize, count: usize, flip: i8, bias: i16, tie: i16): i32 {
  const flips = i8x16.splat(flip);
  const biases = i16x8.splat(bias);
  const ties = i16x8.splat(tie);
  let saturated = i16x8.splat(0);
  for (const end = from + count * 2; from < end; from += 16, to += 8) {
    const words = v128.load(from);
    const step = i16x8.add(biases, v128.and(i16x8.shr_u(words, 8), ties));
    const kept = i16x8.add_sat_s(words, step);
    saturated = i16x8.sub(saturated, i16x8.ne(kept, i16x8.add(words, step)));
    const high = i16x8.shr_s(kept, 8);
    v128.store64_lane(to, v128.xor(i8x16.narrow_i16x8_s(high, high), flips), 0);
  }
  return sumLanes(i32x4.extadd_pairwise_i16x8_u(saturated));
}
