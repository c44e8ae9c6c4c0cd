// Frames are found in three steps that each cost more and run less often: is the signal loud, is there a preamble, and do
// the bits check? A step waits until its samples have come, so the results do not depend on the blocks.

import { findPreamble } from "../steps/preamble";
import { magnitudes, prepare, samplesPerChip, setUpGrid } from "./grid";
import { endGuessesAt, hasRoomForGuesses, keepFirstGuesses } from "./guesses";
import { BEFORE, readFrame, WAIT } from "./reader";
import {
  addSamples,
  cellCount,
  nextRun,
  restartSamples,
  roomFor,
  sampleCount,
  settlingCells,
  setUpSamples,
} from "./samples";
import { CELL, LONG_BITS, pointsOf, SHORT_BITS, TIMINGS } from "./sizes";

/** How much like a frame the signal must look before its bits are read. */
class Sensitivity {
  /** The power of the next 56 bits, over that of the noise. */
  loudness: f32;
  /** The level of the preamble's pulses, over the strongest of its gaps. */
  contrast: f32;
  /** The same for its second half alone, which may be all that another frame has left of it. */
  halfContrast: f32;
  /** The same for the first bit, if nothing is left of the preamble. */
  bitContrast: f32;
}

const USUAL: Sensitivity = { loudness: 1.9, contrast: 1.15, halfContrast: 2.5, bitContrast: Infinity };
const LOOSE: Sensitivity = { loudness: 1.3, contrast: 0.9, halfContrast: 1.3, bitContrast: 2 };

/** The points that the search for a preamble looks at, and those that it covers at once. */
const SEARCH_REACH = TIMINGS * 66;
const SEARCH_POINTS = 512;

let sensitivity = USUAL;
let pointsPerCell: f64 = 0;
/** The cells that are surely within the bits of a frame that starts in cell 0. */
let firstDataCell = 0;
let dataCells = 0;
/** The first point that has not been searched. */
let next: i64 = 0;

export function setUp(perChip: f64, isThorough: bool, segmentSamples: i32, settlingSamples: i32): void {
  sensitivity = isThorough ? LOOSE : USUAL;
  setUpSamples(segmentSamples, settlingSamples, sensitivity.loudness);
  setUpGrid(perChip);
  pointsPerCell = (CELL * TIMINGS) / samplesPerChip;
  firstDataCell = <i32>Math.round(pointsOf(0) / pointsPerCell) + 1;
  dataCells = <i32>(pointsOf(SHORT_BITS) / pointsPerCell) - firstDataCell;
}

/** The next samples will be the first of a segment. The search starts once their background has settled. */
export function jumpTo(sample: f64): void {
  restartSamples(<i64>sample);
  next = firstPointOf(cellCount + settlingCells);
}

/** Returns where the next samples are to be written. */
export function makeRoom(count: i32): usize {
  return roomFor(count, min(cellOf(next), cellCount) - 2);
}

/** Adds silence, so that the frames that end with the stream can be read. */
export function endStream(): void {
  endGuessesAt((<f64>sampleCount / CELL) * pointsPerCell);
  const count = CELL * <i32>Math.ceil(pointsOf(LONG_BITS) / pointsPerCell);
  memory.fill(makeRoom(count), 0, 8 * count);
  addSamples(count);
}

/** Replaces the guesses with those at the frames that have ended since. Returns false if some did not fit. */
export function scan(): bool {
  keepFirstGuesses(0);
  const last = cellCount - dataCells + 1;
  while (cellOf(next) + firstDataCell < last) {
    const from = cellOf(next) + firstDataCell;
    const loud = nextRun(true, from, last, dataCells);
    if (loud > from) next = firstPointOf(loud - firstDataCell);
    if (loud === last || !searchUpTo(firstPointOf(nextRun(false, loud, last, dataCells) - firstDataCell))) break;
  }
  return hasRoomForGuesses();
}

function cellOf(point: i64): i64 {
  return <i64>(<f64>point / pointsPerCell);
}

function firstPointOf(cell: i64): i64 {
  // Rounding can put the product on either side of the cell's edge.
  let point = <i64>(<f64>cell * pointsPerCell);
  while (cellOf(point) < cell) point++;
  return point;
}

/** Reads each preamble before the point `end`. Returns false if it must wait for samples, or for room. */
function searchUpTo(end: i64): bool {
  while (next < end) {
    const count = <i32>min<i64>(end - next, SEARCH_POINTS);
    const distance = pointsToPreamble(count, sensitivity);
    next += distance;
    if (distance === count) continue;

    // The loose test lets seven times as much through to the parity check, which then proves less.
    const isPlain = sensitivity === USUAL || pointsToPreamble(2 * TIMINGS, USUAL) < 2 * TIMINGS;
    const passed = hasRoomForGuesses() ? readFrame(next, isPlain) : WAIT;
    if (passed === WAIT) return false;
    next += passed;
  }
  return true;
}

/** Gives `most` if there is none before that. */
function pointsToPreamble(most: i32, test: Sensitivity): i32 {
  const at = magnitudes + prepare(next - BEFORE, next + most + SEARCH_REACH) + 4 * BEFORE;
  return findPreamble(at, most, test.contrast, test.halfContrast, test.bitContrast);
}
