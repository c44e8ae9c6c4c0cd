// Reads the bits after a preamble in one way after another, the cheapest first, until a reading leaves no doubt.

import { projectOnCarrier } from "../steps/carrier";
import { CHIP } from "../steps/lanes";
import { preambleLevel, pulsePower } from "../steps/preamble";
import { LEAST_CLARITY, Shape } from "../steps/slice";
import { gridI, gridQ, hasCome, magnitudes, prepare } from "./grid";
import { guessCount, keepFirstGuesses, Place } from "./guesses";
import { guessAsRead, guessRepairs, Kind, kindOf, Verdict } from "./parity";
import { Reading, Slicer } from "./reading";
import { LONG_BITS, PREAMBLE_CHIPS, pointsOf, SHORT_BITS, TIMINGS } from "./sizes";
import { pickSquarePulses, projectSquarePulses, slidesSlowly } from "./square-pulses";

/** The points before a preamble's peak that are looked at. */
export const BEFORE = 2;
/** What `readFrame` returns if more samples must come first. */
export const WAIT = 0;
/** What it returns if no frame is known to be there. */
const NEXT_POINT = 1;

/** With more `clarity` than this, noise is not what spoils a reading. */
const NOISELESS: f32 = 12;
/** Magnitudes with this `clarity` stand about 9 dB above the noise and any echo. */
const CLEAR: f32 = 8.5;
/** How many of a slicer's four readings are tried, clearest first. */
const TRIED = 2;
const PREAMBLE = <usize>PREAMBLE_CHIPS * CHIP;

const byMagnitude = new Slicer();
const byCarrier = new Slicer();
const bySample = new Slicer();
const levels = memory.data(16 * (PREAMBLE_CHIPS + 2 * LONG_BITS), 16);

// The frame that is being read.
const place = new Place();
let isPlain = true;
/** The best `clarity` of its magnitudes. */
let clarity: f32 = 0;
/** The first of its four timings: as a point, and as an offset in the grid. */
let firstPoint: i64 = 0;
let offset: usize = 0;
const powers = memory.data(16, 16);

/**
 * Adds the guesses at the frame whose preamble peaks at this point, and returns how many points need no more searching.
 * A preamble is plain if it passes the usual test.
 */
export function readFrame(peak: i64, isPlainPreamble: bool): i32 {
  place.peak = peak;
  isPlain = isPlainPreamble;
  const before = guessCount();
  const passed = tryEachWay();
  if (passed === WAIT) keepFirstGuesses(before);
  return passed;
}

function tryEachWay(): i32 {
  // The first bit tells the length. It is guessed by itself, and then known better among the others.
  const firstBit = magnitudes + prepareBits(1) + PREAMBLE;
  let clearest = sliceMagnitudes(load<f32>(firstBit) > load<f32>(firstBit, CHIP) ? LONG_BITS : SHORT_BITS);
  if (clearest && clearest.clarity >= LEAST_CLARITY && clearest.properBits !== clearest.bits) {
    clearest = sliceMagnitudes(clearest.properBits);
  }
  if (!clearest) return WAIT;
  if (clearest.clarity < LEAST_CLARITY) return NEXT_POINT;
  clarity = clearest.clarity;
  v128.store(powers, pulsePower(magnitudes + offset));
  let verdict = guessFrom(byMagnitude, TRIED);
  if (verdict !== Verdict.Open) return pointsPassed(verdict, byMagnitude);

  const mayBeFrame = hasKnownFormat(byMagnitude);
  let best = byMagnitude;
  if (mayBeFrame && clearest.clarity <= NOISELESS) {
    if (sliceInPhase(clearest.bits).clarity > clearest.clarity) best = byCarrier;
    verdict = guessFrom(byCarrier, TRIED);
    if (verdict !== Verdict.Open) return pointsPassed(verdict, byCarrier);
  }

  // At the usual rates, square pulses cost only a few faint frames. They are worth it where they may bring a new aircraft.
  if (slidesSlowly() || (mayBeFrame && kindOf(best.readings[0]) !== Kind.Reply)) {
    const passed = trySquarePulses(clearest.bits, clearest.clarity);
    if (passed !== NEXT_POINT) return passed;
  }

  for (let rank = 0; rank < TRIED; rank++) guessRepairs(best.readings[rank], placeAt(best.readings[rank].timing));
  return NEXT_POINT;
}

function trySquarePulses(bits: i32, clarityIfRounded: f32): i32 {
  if (!hasCome(place.peak + pointsOf(bits))) return WAIT;
  if (!pickSquarePulses(place.peak, bits, levels)) return NEXT_POINT;
  const clearest = bySample.slice(levels, bits, Shape.Square);
  if (clearest.properBits > bits) return trySquarePulses(LONG_BITS, clarityIfRounded);
  clarity = max(clarity, clearest.clarity);
  // Its four starts can be equally likely.
  let verdict = guessFrom(bySample, TIMINGS);
  if (verdict === Verdict.Open && clearest.clarity > clarityIfRounded) {
    projectSquarePulses(bits, levels);
    bySample.slice(levels, bits, Shape.Square);
    verdict = guessFrom(bySample, TRIED);
  }
  return pointsPassed(verdict, bySample);
}

function pointsPassed(verdict: Verdict, slicer: Slicer): i32 {
  return verdict === Verdict.Checked ? pointsOf(slicer.bits - 1) : NEXT_POINT;
}

function hasKnownFormat(slicer: Slicer): bool {
  for (let rank = 0; rank < TIMINGS; rank++) if (kindOf(slicer.readings[rank]) !== Kind.None) return true;
  return false;
}

function guessFrom(slicer: Slicer, tried: i32): Verdict {
  for (let rank = 0; rank < tried; rank++) {
    const reading = slicer.readings[rank];
    // The starts of square pulses are not the grid's timings.
    const timing = slicer === bySample ? <i32>(place.peak - firstPoint) : reading.timing;
    const verdict = guessAsRead(reading, placeAt(timing), isPlain && isClear(reading, slicer));
    if (verdict === Verdict.Checked || (verdict === Verdict.Sure && !slidesSlowly())) return verdict;
  }
  return Verdict.Open;
}

/** Square pulses seem blurred on the grid, so a faint frame that checks is also measured as it was sampled. */
function isClear(reading: Reading, slicer: Slicer): bool {
  if (clarity >= CLEAR) return true;
  if (slicer === bySample || kindOf(reading) === Kind.Reply || reading.remainder !== 0) return false;
  if (!pickSquarePulses(place.peak, reading.bits, levels)) return false;
  return bySample.slice(levels, reading.bits, Shape.Square).clarity >= CLEAR;
}

function placeAt(timing: i32): Place {
  // The filter peaks in the middle of a pulse.
  place.start = max(0, firstPoint + timing - TIMINGS / 2);
  place.power = load<f32>(powers + 4 * <usize>timing);
  return place;
}

/** Returns the offset of the peak in the grid. */
function prepareBits(bits: i32): usize {
  return prepare(place.peak - BEFORE, place.peak + pointsOf(bits)) + 4 * BEFORE;
}

/** The clearest reading, or null if its samples have not come. */
function sliceMagnitudes(bits: i32): Reading | null {
  if (!hasCome(place.peak + pointsOf(bits))) return null;
  const at = prepareBits(bits);
  // The four timings lie around the peak, with two on its stronger side.
  const around = preambleLevel(magnitudes + at - 4);
  const early = f32x4.extract_lane(around, 0) > f32x4.extract_lane(around, 2) ? 2 : 1;
  firstPoint = place.peak - early;
  offset = at - 4 * <usize>early;
  return byMagnitude.slice(magnitudes + offset + PREAMBLE, bits, slidesSlowly() ? Shape.Beating : Shape.Rounded);
}

function sliceInPhase(bits: i32): Reading {
  projectOnCarrier(gridI + offset, gridQ + offset, PREAMBLE_CHIPS + 2 * bits, levels);
  return byCarrier.slice(levels + PREAMBLE, bits, slidesSlowly() ? Shape.Beating : Shape.Rounded);
}
