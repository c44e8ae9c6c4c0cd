// The latest samples, and how loud each cell of them is. Samples and cells are counted from the stream's start.

import { Background, followBackground, LOUD } from "../steps/background";
import { measureCells } from "../steps/cells";
import { CELL } from "./sizes";

/** A block, and the end of the one before. */
const HELD = 32768 + 2048;
/** A filter reaches back before the first sample, so there is silence there. */
const LEAD_IN = 2 * CELL;

const samples = memory.data(8 * HELD, 64);
/** Each has four words: the DC offset's I and Q, one that is spare, and the total loudness up to its end. */
const cells = memory.data((16 * HELD) / CELL, 64);

/** The first sample that is held: a whole number of cells. */
let origin: i64 = -LEAD_IN;
export let sampleCount: i64 = 0;
/** The cells that are whole, and have been measured. */
export let cellCount: i64 = 0;
let unusable: i64 = 0;

// The background is learnt afresh from the start of each segment, and used once it has settled. So it never depends on
// earlier segments, and they can be scanned apart.
const background = new Background();
const nextBackground = new Background();
let segmentCells = 0;
export let settlingCells = 0;
let loudPower: f32 = 0;

/** A cell is loud if it has `loud` times the power of the noise. */
export function setUpSamples(segmentSamples: i32, settlingSamples: i32, loud: f32): void {
  segmentCells = segmentSamples / CELL;
  settlingCells = settlingSamples / CELL;
  loudPower = loud;
}

export function restartSamples(first: i64): void {
  origin = first - LEAD_IN;
  sampleCount = first;
  cellCount = first / CELL;
}

export function addressOfSample(sample: i64): usize {
  return samples + 8 * <usize>(sample - origin);
}

export function addressOfCell(cell: i64): usize {
  return cells + 16 * <usize>(cell - origin / CELL);
}

/** Returns where the next `count` samples are to be written. The cells before `firstNeeded` may be dropped for them. */
export function roomFor(count: i32, firstNeeded: i64): usize {
  if (sampleCount - origin + count > HELD) {
    memory.copy(samples, addressOfSample(firstNeeded * CELL), 8 * <usize>(sampleCount - firstNeeded * CELL));
    memory.copy(cells, addressOfCell(firstNeeded), 16 * <usize>(cellCount - firstNeeded));
    origin = firstNeeded * CELL;
  }
  return addressOfSample(sampleCount);
}

/** Takes the samples that have been written where `roomFor` said. */
export function addSamples(count: i32): void {
  sampleCount += count;
  const end = sampleCount / CELL;
  unusable += measureCells(addressOfSample(cellCount * CELL), <i32>(end - cellCount), addressOfCell(cellCount));
  while (cellCount < end) {
    const place = <i32>(cellCount % segmentCells);
    if (place === 0) nextBackground.forget();
    if (place === settlingCells) background.copy(nextBackground);
    const isSettling = place < settlingCells;
    const run = min(<i32>(end - cellCount), (isSettling ? settlingCells : segmentCells) - place);
    if (isSettling) followBackground(nextBackground, addressOfCell(cellCount), run, loudPower, false);
    followBackground(background, addressOfCell(cellCount), run, loudPower, true);
    cellCount += run;
  }
}

/** How many were NaN or infinite, and were read as zero. */
export function unusableSamples(): f64 {
  return <f64>unusable;
}

function isLoud(cell: usize, length: i32): bool {
  return load<i32>(cell + 16 * <usize>length - 4) - load<i32>(cell - 4) >= length * LOUD;
}

/**
 * The first cell from `from` up to `to` that starts a run of `length` cells which is `loud` on the whole, or is not; or else
 * `to`. A loud run's first quarter must be loud too, or the noise before every frame would be searched.
 */
export function nextRun(loud: bool, from: i64, to: i64, length: i32): i64 {
  const first = addressOfCell(from);
  const last = addressOfCell(to);
  const quarter = (length + 3) / 4;
  let cell = first;
  while (cell < last && (isLoud(cell, length) && isLoud(cell, quarter)) !== loud) cell += 16;
  return from + <i64>((cell - first) / 16);
}
