// What a spectrum says about its signal. Frequencies here are in cycles a sample, and powers are linear.

import { toDecibels } from "../base/decibels.js";
import type { Spectrum } from "./welch.js";

export interface Peak {
  readonly frequency: number;
  readonly bin: number;
  /** The power of the five bins around it, which hold all of a tone. */
  readonly power: number;
}

export interface Band {
  readonly low: number;
  readonly high: number;
}

export const binFrequency = (bin: number, size: number): number => (bin - size / 2) / size;

/** The median bin: the noise, as long as signals fill less than half of the band. */
export function noiseFloor(power: Float64Array): number {
  const sorted = power.toSorted();
  return (sorted[sorted.length / 2 - 1]! + sorted[sorted.length / 2]!) / 2;
}

/** The band that leaves 0.5% of the power on each side. Silence has none. */
export function occupiedBand(power: Float64Array): Band | undefined {
  const total = power.reduce((sum, value) => sum + value, 0);
  if (!(total > 0)) return undefined;
  const frequencyAt = (share: number) => {
    let rest = share * total;
    let bin = 0;
    for (; bin < power.length - 1 && rest > power[bin]!; bin++) rest -= power[bin]!;
    return binFrequency(bin - 0.5 + rest / power[bin]!, power.length);
  };
  return { low: frequencyAt(0.005), high: frequencyAt(0.995) };
}

/**
 * How many times its mean the power of noise can be, when `count` independent values are averaged. The chance of more
 * is under `exp(-rarity)`, by Chernoff's bound for a gamma distribution.
 */
export function noiseCeiling(count: number, rarity: number): number {
  let ratio = 2 + rarity / count;
  for (let round = 0; round < 50; round++) ratio = 1 + rarity / count + Math.log(ratio);
  return ratio;
}

/** A peak rises 6 dB above the floor, and above the dip between it and any higher peak. */
const LEAST_RISE = 4;
/** Rounding to float32 leaves spurs about 140 dB below a pure tone. */
const DYNAMIC_RANGE = 1e-12;

/** Up to `limit` peaks that noise cannot explain, strongest first. */
export function strongestPeaks({ power, frames }: Spectrum, limit: number): Peak[] {
  const size = power.length;
  const at = (bin: number) => power[(bin + size) % size]!;
  const rise = Math.max(LEAST_RISE, noiseCeiling(frames, Math.log(size) + 10));
  const highest = power.reduce((most, value) => Math.max(most, value), 0);
  const least = Math.max(noiseFloor(power) * rise, highest * DYNAMIC_RANGE);

  const fallsAway = (bin: number, direction: number) => {
    for (let next = bin + direction; Math.abs(next - bin) < size && at(next) <= at(bin); next += direction) {
      if (at(next) * LEAST_RISE < at(bin)) return true;
    }
    return false;
  };
  const describe = (bin: number): Peak => {
    // The vertex of the parabola through three levels places a tone to a fiftieth of a bin.
    const [left, middle, right] = [toDecibels(at(bin - 1)), toDecibels(at(bin)), toDecibels(at(bin + 1))];
    const vertex = (left - right) / (2 * (left - 2 * middle + right));
    return {
      bin,
      frequency: binFrequency(bin + (Number.isFinite(vertex) ? vertex : 0), size),
      power: at(bin - 2) + at(bin - 1) + at(bin) + at(bin + 1) + at(bin + 2),
    };
  };

  return [...power.keys()]
    .filter((bin) => at(bin) > least && at(bin) > at(bin - 1) && fallsAway(bin, 1) && fallsAway(bin, -1))
    .map(describe)
    .sort((a, b) => b.power - a.power)
    .slice(0, limit);
}
