// What PWM and PPM share. In each, one kind of run is a symbol, short or long, and the other only spaces the symbols.

import type { Given } from "./fit.js";
import type { WidthCount } from "./widths.js";

/** The widths of the two symbols, or of what goes with each. */
export interface Pair {
  readonly short: number;
  readonly long: number;
}

/** The symbols are among this many of the commonest widths, since a preamble or a sync may be commoner than either. */
const COMMON = 3;

/** The widths that may be the short and the long symbol. */
export function symbolPairs(groups: readonly WidthCount[], given: Given): Pair[] {
  const common = groups.slice(0, COMMON);
  const shorts = given.short === undefined ? common : [{ width: given.short }];
  const longs = given.long === undefined ? common : [{ width: given.long }];
  const pairs: Pair[] = [];
  for (let at = 0; at < shorts.length * longs.length; at++) {
    const short = shorts[at % shorts.length]!.width;
    const long = longs[Math.floor(at / shorts.length)]!.width;
    if (long > short) pairs.push({ short, long });
  }
  return pairs;
}

/** The next width may be the other symbol, which is `step` away, or none at all. */
const missOf = (width: number, nominal: number, step: number) => Math.abs(width - nominal) / Math.min(step, nominal);

export const symbolMiss = (width: number, short: number, long: number): number =>
  missOf(width, 2 * width > short + long ? long : short, long - short);

/** A spacer's width changes no bit. But one that is far too short may be a click, which has cut a symbol in two. */
export function spacerMiss(width: number, nominal: number, step: number): number {
  const miss = missOf(width, nominal, step);
  return 2 * width < Math.min(nominal, step) ? miss : -miss;
}
