// No receiver gives pulses with square edges, but a simple simulator does. At low rates most of its chips hold one sample,
// which may lie at the very edge. Interpolating mixes that with the next chip, so the samples are also read as they are.

import { projectOnCarrier } from "../steps/carrier";
import { gatherChips, measureSamples, pickChips } from "../steps/square";
import { samplesPerChip, samplesTo } from "./grid";
import { addressOfCell, addressOfSample } from "./samples";
import { CELL, LONG_BITS, pointsOf, TIMINGS } from "./sizes";

/** From this many samples a chip, interpolating does as well. */
const ENOUGH_PER_CHIP = 1.3;
/** With fewer than this, the samples slide so slowly across the chips that interpolating can spoil even a strong frame. */
const FEW_PER_CHIP = 1.17;

export function slidesSlowly(): bool {
  return samplesPerChip > 1 && samplesPerChip < FEW_PER_CHIP;
}

/** Writes the level of each chip of the frame whose preamble peaks at this point, unless its pulses cannot be square. */
export function pickSquarePulses(peak: i64, bits: i32, levels: usize): bool {
  if (samplesPerChip === 1 || samplesPerChip >= ENOUGH_PER_CHIP) return false;
  const start = samplesTo(peak + pointsOf(0) - TIMINGS / 2);
  const first = <i64>start - 1;
  const count = <i32>(2 * bits * samplesPerChip) + 5;
  const isOnOrOff = measureSamples(addressOfSample(first), addressOfCell(first / CELL), count);

  // Moving the start by this much moves the chips that hold two samples along by one.
  const slip = samplesPerChip - 1;
  const slips = min(<i32>Math.ceil(1 / slip - 1e-9), 2 * LONG_BITS + 1);
  if (!slidesSlowly()) pickChips(start - <f64>first, 0.6, slip, slips, samplesPerChip, bits, levels);
  // So many starts would take too long to try on every faint frame.
  else if (isOnOrOff) pickChips(start - <f64>first, 1, slip / 3, 3 * slips, samplesPerChip, bits, levels);
  else return false;
  return true;
}

const chipsI = memory.data(16 * 2 * LONG_BITS, 16);
const chipsQ = memory.data(16 * 2 * LONG_BITS, 16);

/** Writes the part of each of those chips that is in phase with the carrier. */
export function projectSquarePulses(bits: i32, levels: usize): void {
  gatherChips(samplesPerChip, bits, chipsI, chipsQ);
  projectOnCarrier(chipsI, chipsQ, 2 * bits, levels);
}
