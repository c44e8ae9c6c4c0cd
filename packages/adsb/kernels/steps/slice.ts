// A 1 is a pulse in a bit's first chip, and a 0 in its second, so the difference of the two chips tells the bit. But a
// receiver's filter spreads each pulse into the next chip. With bits as +1 and -1:
//
//   difference[n] = gain * bit[n] - spill * (bit[n - 1] + bit[n + 1]) + noise
//
// The likeliest bits under this model come from one pass in each direction, as in the Viterbi algorithm with two states:
// each bit hands its evidence on to its neighbour, limited to plus or minus `spill`.

import { CHIP, cross, dot, times } from "./lanes";

/** What the pulses are like. */
export enum Shape {
  Rounded,
  /** Rounded, and sampled just above 2 MS/s. */
  Beating,
  Square,
}

const MOST_BITS = 112;
const differences = memory.data(MOST_BITS * 16, 16);
/** The same as integers, which add and compare in a third of the time. A typical one is `TYPICAL`. */
const wholes = memory.data(MOST_BITS * 16, 16);
const TYPICAL: f32 = 16384;
const fromLater = memory.data(MOST_BITS * 16, 16);
/** The spill that is assumed until it has been measured, as a share of a typical difference. */
const FIRST_SPILL: f32 = 0.2;
/** With this ratio of signal to noise, the bits that were found with that spill are right. */
const CLEAR: f32 = 25;
/** With less than this, hardly any reading can be repaired. */
export const LEAST_CLARITY: f32 = 2.6;
const RUN_WEIGHT: f32 = 0.05;

/** A conversion is slow, since it must mind overflow. Adding 1.5 * 2^23 leaves a small number, rounded, in a float's low bits. */
function rounded(x: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(x, shift), shift);
}

/** 1.0 or -1.0. An integer has its sign where a float does. */
function signOf(x: v128): v128 {
  return v128.or(v128.and(x, f32x4.splat(-0.0)), f32x4.splat(1));
}

/** The silence before the bits is like the end of a 1, and that after them like the start of a 0. */
function weigh(length: usize, spill: v128, evidence: usize): void {
  const least = i32x4.neg(spill);
  let backwards = least;
  for (let at = length; at > 0; at -= CHIP) {
    v128.store(at, backwards, fromLater - CHIP);
    backwards = i32x4.max_s(least, i32x4.min_s(i32x4.add(v128.load(at, wholes - CHIP), backwards), spill));
  }
  let forwards = spill;
  for (let at: usize = 0; at < length; at += CHIP) {
    const sum = i32x4.add(v128.load(at, wholes), forwards);
    v128.store(evidence + at, i32x4.add(sum, v128.load(at, fromLater)));
    forwards = i32x4.max_s(least, i32x4.min_s(sum, spill));
  }
}

/** One over the chance that every bit is right: the product of 1 + e^-certainty, where that is `scale` times the evidence. */
export function oddsAgainst(bits: i32, evidence: usize, scale: v128): v128 {
  const halvings = times(scale, <f32>Math.LOG2E);
  let odds = f32x4.splat(1);
  for (let at: usize = 0; at < <usize>bits * CHIP; at += CHIP) {
    const exponent = f32x4.mul(f32x4.convert_i32x4_s(i32x4.abs(v128.load(evidence + at))), halvings);
    // The bits of a float are nearly its logarithm, so this is 2^-exponent to within 6%.
    const fixed = rounded(times(f32x4.pmin(f32x4.splat(30), exponent), 65536));
    const chance = i32x4.sub(f32x4.splat(1), i32x4.shl(fixed, 7));
    odds = f32x4.mul(odds, f32x4.add(f32x4.splat(1), chance));
  }
  return odds;
}

/**
 * A run of equal bits is a tone of 1 MHz. Just above 2 MS/s it beats with its own alias, which is no noise. So this gives
 * the energy that the model leaves unexplained, as judged mostly from the other bits.
 */
function leftOutsideRuns(length: usize, evidence: usize, gain: v128, spill: v128): v128 {
  let left = f32x4.splat(0);
  let weights = f32x4.splat(0);
  let before = f32x4.splat(1);
  for (let at: usize = 0; at < length; at += CHIP) {
    const bit = signOf(v128.load(evidence + at));
    const sides = f32x4.add(before, signOf(v128.load(evidence + at, CHIP)));
    const error = f32x4.sub(v128.load(at, differences), cross(gain, bit, spill, sides));
    const weight = v128.bitselect(f32x4.splat(RUN_WEIGHT), f32x4.splat(1), f32x4.eq(sides, f32x4.add(bit, bit)));
    left = f32x4.add(left, f32x4.mul(weight, f32x4.mul(error, error)));
    weights = f32x4.add(weights, weight);
    before = bit;
  }
  return times(f32x4.div(left, weights), <f32>(length / CHIP));
}

/** Writes the signs as bytes, 16 bytes apart for each timing. */
function pack(evidence: usize, bits: i32, bytes: usize): void {
  for (let index = 0; index < bits >> 3; index++) {
    let byte = i32x4.splat(0);
    for (const end = evidence + 8 * CHIP; evidence < end; evidence += CHIP) {
      byte = i32x4.sub(i32x4.shl(byte, 1), i32x4.gt_s(v128.load(evidence), i32x4.splat(0)));
    }
    store<u8>(bytes + index, i32x4.extract_lane(byte, 0));
    store<u8>(bytes + index, i32x4.extract_lane(byte, 1), 16);
    store<u8>(bytes + index, i32x4.extract_lane(byte, 2), 32);
    store<u8>(bytes + index, i32x4.extract_lane(byte, 3), 48);
  }
}

/**
 * Reads `bits` bits from the levels of their chips, at four timings. `fit` gets two vectors: the ratio of signal to noise,
 * and the factor that turns `evidence` into the logarithm of the odds that a bit is 1.
 */
export function slice(chips: usize, bits: i32, evidence: usize, bytes: usize, fit: usize, shape: Shape): void {
  const length = <usize>bits * CHIP;
  let size = f32x4.splat(0);
  let energy = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += CHIP) {
    const difference = f32x4.sub(v128.load(chips + 2 * at), v128.load(chips + 2 * at, CHIP));
    v128.store(at, difference, differences);
    size = f32x4.add(size, f32x4.abs(difference));
    energy = f32x4.add(energy, f32x4.mul(difference, difference));
  }
  // Not the mean, since a run of equal bits can have no differences at all.
  const unit = times(f32x4.div(size, energy), TYPICAL);
  for (let at: usize = 0; at < length; at += CHIP)
    v128.store(at, rounded(f32x4.mul(v128.load(at, differences), unit)), wholes);
  weigh(length, i32x4.splat(shape === Shape.Square ? 0 : <i32>(FIRST_SPILL * TYPICAL)), evidence);

  // Least squares, with those bits taken as right.
  let withBit = f32x4.splat(0);
  let withSides = f32x4.splat(0);
  let overlap = f32x4.splat(0);
  let sidesSquared = f32x4.splat(0);
  let before = f32x4.splat(1);
  let bit = signOf(v128.load(evidence));
  v128.store(evidence + length, i32x4.splat(-1));
  for (let at: usize = 0; at < length; at += CHIP) {
    const after = signOf(v128.load(evidence + at, CHIP));
    const sides = f32x4.add(before, after);
    const difference = v128.load(at, differences);
    withBit = f32x4.add(withBit, f32x4.mul(difference, bit));
    withSides = f32x4.add(withSides, f32x4.mul(difference, sides));
    overlap = f32x4.add(overlap, f32x4.mul(bit, sides));
    sidesSquared = f32x4.add(sidesSquared, f32x4.mul(sides, sides));
    before = bit;
    bit = after;
  }
  const count = f32x4.splat(<f32>bits);
  const determinant = cross(count, sidesSquared, overlap, overlap);
  const gain = f32x4.div(cross(withBit, sidesSquared, withSides, overlap), determinant);
  const spill = f32x4.div(cross(withBit, overlap, withSides, count), determinant);
  const signal = cross(gain, withBit, spill, withSides);
  // A perfect signal leaves only rounding, which may be negative.
  const left = shape === Shape.Beating ? leftOutsideRuns(length, evidence, gain, spill) : f32x4.sub(energy, signal);
  const noise = f32x4.pmax(left, times(energy, 1e-4));

  const clarity = f32x4.div(signal, noise);
  v128.store(fit, clarity);
  v128.store(fit, f32x4.abs(f32x4.div(dot(gain, count, gain, count), f32x4.mul(noise, unit))), 16);
  if (
    v128.any_true(f32x4.ge(clarity, f32x4.splat(LEAST_CLARITY))) &&
    !v128.any_true(f32x4.gt(clarity, f32x4.splat(CLEAR)))
  ) {
    weigh(length, rounded(f32x4.mul(f32x4.pmax(f32x4.splat(0), spill), unit)), evidence);
  }
  pack(evidence, bits, bytes);
}
