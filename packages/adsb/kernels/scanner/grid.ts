// The filtered signal at four points a chip, from any sample rate. It is worked out only where it is asked for.
// Point p lies p / 8 microseconds after the first sample.

import { interpolate, PLACE_BITS, setUpFilter, TAPS } from "../steps/interpolate";
import { addressOfCell, addressOfSample, cellCount } from "./samples";
import { CELL, TIMINGS } from "./sizes";

const HELD_CHIPS = 1024;
export const gridI = memory.data(16 * HELD_CHIPS, 64);
export const gridQ = memory.data(16 * HELD_CHIPS, 64);
export const magnitudes = memory.data(16 * HELD_CHIPS, 64);

export let samplesPerChip: f64 = 0;
/** The same as a place. */
let step: u64 = 0;
/** The chips that are held. */
let firstHeld: i64 = i64.MIN_VALUE;
let endHeld: i64 = i64.MIN_VALUE;

export function setUpGrid(perChip: f64): void {
  const one = <f64>((<u64>1) << PLACE_BITS);
  step = <u64>(perChip * one);
  // Rounded alike, or the two would drift apart over months.
  samplesPerChip = <f64>step / one;
  setUpFilter(perChip);
}

export function samplesTo(point: i64): f64 {
  return (<f64>point / TIMINGS) * samplesPerChip;
}

/** Whether all the samples that the points up to this one need have come. */
export function hasCome(point: i64): bool {
  return samplesTo(point + 2 * TIMINGS) + <f64>TAPS < <f64>(cellCount * CELL);
}

/** Makes the points from `from` up to `to` ready, and returns the offset of the first in `gridI`, `gridQ` and `magnitudes`. */
export function prepare(from: i64, to: i64): usize {
  const first = from >> 2;
  const end = (to + TIMINGS - 1) >> 2;
  if (first < firstHeld || first > endHeld || end > firstHeld + HELD_CHIPS) firstHeld = endHeld = first;
  if (end > endHeld) {
    // The product wraps round in a long stream, but its difference from a cell nearby is still exact.
    const cell = <i64>Math.floor(samplesTo(endHeld * TIMINGS) / CELL) - 1;
    const place = <u64>endHeld * step - ((<u64>(cell * CELL)) << PLACE_BITS);
    const filled = <usize>(endHeld - firstHeld) * 16;
    const chips = <i32>(end - endHeld);
    const samples = addressOfSample(cell * CELL);
    interpolate(samples, addressOfCell(cell), place, step, chips, gridI + filled, gridQ + filled, magnitudes + filled);
    endHeld = end;
  }
  return 4 * <usize>(from - TIMINGS * firstHeld);
}
