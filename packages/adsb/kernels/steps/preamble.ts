// A preamble is 16 chips with pulses in chips 0, 2, 7 and 9. Chips 4, 5 and 11 to 14 touch no pulse, so they are quiet
// even through a narrow filter. Among bits, four chips in a row always hold a pulse.

import { CHIP, times } from "./lanes";

/** How much of a preamble is looked for. Another transmission may have hidden the rest. */
enum Part {
  Whole,
  SecondHalf,
  /** Only the silence before the first bit. */
  Gap,
}

/** The greater chip of the bit at `at`. */
function pulseOf(at: usize): v128 {
  return f32x4.pmax(v128.load(at), v128.load(at, CHIP));
}

function pulseLevel(at: usize, part: Part): v128 {
  if (part === Part.Gap) return pulseOf(at + 16 * CHIP);
  return part === Part.Whole
    ? times(
        f32x4.add(
          f32x4.add(v128.load(at, 0 * CHIP), v128.load(at, 2 * CHIP)),
          f32x4.add(v128.load(at, 7 * CHIP), v128.load(at, 9 * CHIP)),
        ),
        0.25,
      )
    : times(f32x4.add(v128.load(at, 7 * CHIP), v128.load(at, 9 * CHIP)), 0.5);
}

function weakestPulse(at: usize, part: Part): v128 {
  if (part === Part.Gap) return pulseOf(at + 16 * CHIP);
  const late = f32x4.pmin(v128.load(at, 7 * CHIP), v128.load(at, 9 * CHIP));
  return part === Part.Whole ? f32x4.pmin(late, f32x4.pmin(v128.load(at), v128.load(at, 2 * CHIP))) : late;
}

/** The strongest of the chips that should be quiet. */
function gapLevel(at: usize, part: Part): v128 {
  const late = f32x4.pmax(
    f32x4.pmax(v128.load(at, 11 * CHIP), v128.load(at, 12 * CHIP)),
    f32x4.pmax(v128.load(at, 13 * CHIP), v128.load(at, 14 * CHIP)),
  );
  return part === Part.Whole ? f32x4.pmax(late, f32x4.pmax(v128.load(at, 4 * CHIP), v128.load(at, 5 * CHIP))) : late;
}

/**
 * Whether the first 24 bits suit such pulses, and are above `least`. Every bit has a pulse, which tells a frame from the
 * Mode A and C replies that fill the same channel.
 */
function hasBits(at: usize, pulses: v128, weakest: v128, least: v128): v128 {
  let total = f32x4.splat(0);
  let faintest = f32x4.splat(Infinity);
  for (let bit = at + 16 * CHIP; bit < at + 64 * CHIP; bit += 4 * CHIP) {
    const twoBits = f32x4.add(pulseOf(bit), pulseOf(bit + 2 * CHIP));
    total = f32x4.add(total, twoBits);
    faintest = f32x4.pmin(faintest, twoBits);
  }
  const level = times(total, 1.0 / 24);
  const isSteady = f32x4.gt(faintest, times(f32x4.pmin(level, pulses), 0.75));
  const isAlike = v128.and(f32x4.gt(pulses, times(level, 0.6)), f32x4.gt(weakest, times(level, 0.25)));
  return v128.and(v128.and(isSteady, isAlike), f32x4.gt(level, least));
}

/** A bit for each of the four points from `at` at which a preamble may start. */
function starts(at: usize, contrast: f32, part: Part): i32 {
  const pulses = inline.always(pulseLevel(at, part));
  const least = times(inline.always(gapLevel(at, part)), contrast);
  let passed = f32x4.gt(pulses, least);
  if (!v128.any_true(passed)) return 0;

  passed = v128.and(passed, f32x4.gt(pulses, inline.always(pulseLevel(at - 4, part))));
  passed = v128.and(passed, f32x4.ge(pulses, inline.always(pulseLevel(at + 4, part))));
  if (!v128.any_true(passed)) return 0;
  return i32x4.bitmask(v128.and(passed, hasBits(at, pulses, inline.always(weakestPulse(at, part)), least)));
}

/**
 * How many points after `magnitudes` a preamble's pulses peak, where both they and the bits are so many times as strong as
 * its gaps; or `most`, if none does sooner. There is a factor for each `Part`.
 */
export function findPreamble(magnitudes: usize, most: i32, whole: f32, secondHalf: f32, gap: f32): i32 {
  for (let point = 0; point < most; point += 4) {
    const at = magnitudes + ((<usize>point) << 2);
    let found = inline.always(starts(at, whole, Part.Whole)) | inline.always(starts(at, secondHalf, Part.SecondHalf));
    if (gap < Infinity) found |= inline.always(starts(at, gap, Part.Gap));
    if (found !== 0) return min(point + ctz(found), most);
  }
  return most;
}

/** The mean level of a preamble's pulses. */
export function preambleLevel(at: usize): v128 {
  return inline.always(pulseLevel(at, Part.Whole));
}

/** The mean power of the pulses in the first 24 bits after a preamble. */
export function pulsePower(at: usize): v128 {
  let total = f32x4.splat(0);
  for (let bit = at + 16 * CHIP; bit < at + 64 * CHIP; bit += 2 * CHIP) {
    total = f32x4.add(total, f32x4.mul(pulseOf(bit), pulseOf(bit)));
  }
  return times(total, 1.0 / 24);
}
