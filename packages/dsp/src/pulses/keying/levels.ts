import { type Memory, PICKS } from "../search/memory.js";

/** The two values between which a trace moves. */
export interface Levels {
  readonly low: number;
  readonly high: number;
  /** The deviation of the values around `low`. */
  readonly noise: number;
  /** Their distance, over the sum of their spreads. Noise gives about 1.2, and above 5 no sample is misread. */
  readonly clarity: number;
}

export interface Estimate extends Levels {
  /** The least value that was looked at, as a share of the greatest. */
  readonly floor: number;
}

const NONE: Levels = { low: 0, high: 0, noise: 0, clarity: 0 };
/** So many of the picked values come from the background, if some is known. */
const FROM_TAIL = 32;
/** Fewer of the picked values than this may be clicks, and are no level. */
const FEWEST_VALUES = 6;

function countBelow(sorted: Float32Array, limit: number): number {
  let from = 0;
  let to = sorted.length;
  while (from < to) {
    const middle = (from + to) >> 1;
    if (sorted[middle]! < limit) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Medians and quantiles are used throughout, so that edges and clicks count for little. */
function settle(sorted: Float32Array, outer: number): Levels {
  const quantile = (from: number, to: number, share: number) => sorted[Math.floor(from + (to - from) * share)]!;
  const count = sorted.length;
  let low = quantile(0, count, outer);
  let high = quantile(0, count, 1 - outer);
  let split = 0;
  for (let round = 0; round < 8; round++) {
    const next = countBelow(sorted, (low + high) / 2);
    if (round > 0 && next === split) break;
    split = next;
    if (Math.min(split, count - split) < FEWEST_VALUES) return NONE;
    low = quantile(0, split, 0.5);
    high = quantile(split, count, 0.5);
  }
  // These quantiles of a normal distribution are 1.68 deviations apart.
  const spread = (from: number, to: number) => (quantile(from, to, 0.8) - quantile(from, to, 0.2)) / 1.68;
  const noise = spread(0, split);
  return { low, high, noise, clarity: (high - low) / (noise + spread(split, count)) };
}

/** Estimates the levels from a sample of the trace's first `count` values. The last `tail` are sure to be looked at. */
export function levelsOf({ kernel, trace, picked }: Memory, count: number, tail: number): Estimate {
  kernel.pick(trace.byteOffset, count, PICKS, picked.byteOffset);
  if (tail > 0)
    kernel.pick(trace.byteOffset + 4 * (count - tail), tail, FROM_TAIL, picked.byteOffset + 4 * (PICKS - FROM_TAIL));
  kernel.sort(picked.byteOffset, PICKS);
  // One start finds a level that is rare, and the other is not misled by outliers.
  const rare = settle(picked, 0.005);
  const common = settle(picked, 0.1);
  const { low, high, noise, clarity } = rare.clarity > common.clarity ? rare : common;
  return { low, high, noise, clarity, floor: picked[0]! / picked[picked.length - 1]! };
}
