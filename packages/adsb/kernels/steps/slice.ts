// A 1 is a pulse in a bit's first chip, and a 0 in its second, so the difference of the two chips tells the bit. But a
// receiver's filter spreads each pulse into the next chip. With bits as +1 and -1:
//
//   difference[n] = gain * bit[n] - spill * (bit[n - 1] + bit[n + 1]) + noise
//
// The likeliest bits under this model come from one pass in each direction, as in the Viterbi algorithm with two states:
// each bit hands its evidence on to its neighbour, limited to plus or minus `spill`.

import { CHIP, cross, dot, times } from "./lanes";

const MOST_BITS = 112;
const differences = memory.data(MOST_BITS * 16, 16);
const fromLater = memory.data(MOST_BITS * 16, 16);
/** The spill that is assumed until it has been measured, as a share of a typical difference. */
const FIRST_SPILL: f32 = 0.2;
const RUN_WEIGHT: f32 = 0.05;

/** Floats that are not negative are in the same order as their bits, and integers compare in a quarter of the time. */
function limited(x: v128, most: v128): v128 {
  const sign = f32x4.splat(-0.0);
  return v128.or(v128.and(x, sign), i32x4.min_s(v128.andnot(x, sign), most));
}

function signOf(x: v128): v128 {
  return v128.or(v128.and(x, f32x4.splat(-0.0)), f32x4.splat(1));
}

/** The silence before the bits is like the end of a 1, and that after them like the start of a 0. */
function weigh(length: usize, spill: v128, evidence: usize): void {
  let forwards = spill;
  let backwards = f32x4.neg(spill);
  // Each step waits for the last, so the two directions take no longer together than one would alone.
  for (let early: usize = 0, late = length - CHIP; early < length; early += CHIP, late -= CHIP) {
    const sum = f32x4.add(v128.load(differences + early), forwards);
    v128.store(evidence + early, sum);
    forwards = limited(sum, spill);
    v128.store(fromLater + late, backwards);
    backwards = limited(f32x4.add(v128.load(differences + late), backwards), spill);
  }
  for (let at: usize = 0; at < length; at += CHIP) {
    v128.store(evidence + at, f32x4.add(v128.load(evidence + at), v128.load(fromLater + at)));
  }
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
    const error = f32x4.sub(v128.load(differences + at), cross(gain, bit, spill, sides));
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
      byte = i32x4.sub(i32x4.shl(byte, 1), f32x4.gt(v128.load(evidence), f32x4.splat(0)));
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
export function slice(chips: usize, bits: i32, evidence: usize, bytes: usize, fit: usize, isBeating: bool): void {
  const length = <usize>bits * CHIP;
  let size = f32x4.splat(0);
  let energy = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += CHIP) {
    const difference = f32x4.sub(v128.load(chips + 2 * at), v128.load(chips + 2 * at, CHIP));
    v128.store(differences + at, difference);
    size = f32x4.add(size, f32x4.abs(difference));
    energy = f32x4.add(energy, f32x4.mul(difference, difference));
  }
  // Not the mean, since a run of equal bits can have no differences at all.
  weigh(length, times(f32x4.div(energy, size), FIRST_SPILL), evidence);

  // Least squares, with those bits taken as right.
  let withBit = f32x4.splat(0);
  let withSides = f32x4.splat(0);
  let overlap = f32x4.splat(0);
  let sidesSquared = f32x4.splat(0);
  let before = f32x4.splat(1);
  let bit = signOf(v128.load(evidence));
  v128.store(evidence + length, f32x4.splat(-1));
  for (let at: usize = 0; at < length; at += CHIP) {
    const after = signOf(v128.load(evidence + at, CHIP));
    const sides = f32x4.add(before, after);
    const difference = v128.load(differences + at);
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
  const left = isBeating ? leftOutsideRuns(length, evidence, gain, spill) : f32x4.sub(energy, signal);
  const noise = f32x4.pmax(left, times(energy, 1e-4));

  weigh(length, f32x4.pmax(f32x4.splat(0), spill), evidence);
  pack(evidence, bits, bytes);
  v128.store(fit, f32x4.div(signal, noise));
  v128.store(fit, f32x4.div(dot(gain, count, gain, count), noise), 16);
}
