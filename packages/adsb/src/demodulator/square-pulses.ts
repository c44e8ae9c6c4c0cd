// No receiver gives pulses with square edges, but a simple simulator does. Just above 2 MS/s, most of its chips hold one
// sample, which may lie at the very edge. Interpolating mixes that with the next chip, so the samples are read as they are.

import { CHIP_RATE, type Kernel, TIMINGS } from "./kernel.js";
import type { RecentSamples } from "./recent-samples.js";

/** From this rate on, enough chips hold two samples for interpolation to work. */
const HIGHEST_RATE = 2.3e6;
/** The most by which the start of the bits may be misjudged, and the finest step in which it is sought. Both are in samples. */
const REACH = 1;
const FINEST_STEP = 1 / 256;
/** The share of samples that noise may leave neither on nor off. Through a filter, three times as many are. */
const MOST_BETWEEN = 0.08;

export const slidesAcrossPulses = (sampleRate: number): boolean => sampleRate > CHIP_RATE && sampleRate < HIGHEST_RATE;

function isOnOrOff(levels: readonly number[]): boolean {
  const half = levels.reduce((sum, level) => sum + level) / levels.length;
  const between = levels.reduce((count, level) => count + Number(Math.abs(level - half) < 0.3 * half), 0);
  return between <= MOST_BETWEEN * levels.length;
}

/**
 * Writes the level of each chip to the kernel's `projected`, unless the pulses are not square. The first of the `bits`
 * starts at about the chip `firstChip` of the stream.
 */
export function pickSquarePulses(
  { projected }: Kernel,
  recent: RecentSamples,
  samplesPerChip: number,
  firstChip: number,
  bits: number,
): boolean {
  const earliest = firstChip * samplesPerChip - REACH;
  const first = Math.floor(earliest);
  const levels = recent.magnitudes(first, Math.ceil(2 * bits * samplesPerChip + 2 * REACH) + 1);
  if (!isOnOrOff(levels)) return false;

  // With the right start, one chip of every bit is on and the other off, and so are both samples of a chip that has two.
  const firstOf = (start: number, chip: number) => Math.ceil(start + chip * samplesPerChip);
  const levelOf = (start: number, chip: number) =>
    levels[firstOf(start, chip)]! + levels[firstOf(start, chip + 1) - 1]!;
  const step = Math.max(FINEST_STEP, (samplesPerChip - 1) / 4);
  let best = { start: 0, contrast: -1 };
  for (let start = earliest - first; start < earliest - first + 2 * REACH; start += step) {
    let contrast = 0;
    for (let chip = 0; chip < 2 * bits; chip += 2)
      contrast += Math.abs(levelOf(start, chip) - levelOf(start, chip + 1));
    if (contrast > best.contrast) best = { start, contrast };
  }
  for (let chip = 0; chip < 2 * bits; chip++) {
    projected.fill(levelOf(best.start, chip), TIMINGS * chip, TIMINGS * (chip + 1));
  }
  return true;
}
