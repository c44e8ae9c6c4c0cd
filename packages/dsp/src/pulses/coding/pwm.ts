import { isCut, isHigh, type Train } from "../keying/runs.js";
import { type Code, ENDS_ROW, type Given } from "./fit.js";
import { type Priced, STRAY } from "./price.js";
import { type Pair, spacerMiss, symbolMiss, symbolPairs } from "./symbols.js";
import type { Widths } from "./widths.js";

/** This many gaps tell the usual ones. */
const ENOUGH_GAPS = 64;
/** A gap this many times the widest of a bit ends a row. */
const ROW_GAP = 1.4;
/** A pulse this many times the long one is a sync. */
const LONG_SYNC = 1.5;

/** The gaps that have been found beside short pulses, and beside long ones. */
const besideShort = new Float32Array(ENOUGH_GAPS);
const besideLong = new Float32Array(ENOUGH_GAPS);

const median = (values: Float32Array, count: number) => count && values.subarray(0, count).sort()[(count - 1) >> 1]!;

/** The usual gaps beside a short pulse and beside a long one. Those of a preamble may differ, so they are not counted. */
function gapsBeside(trains: readonly Train[], priced: Priced, { short, long }: Pair, side: number): Pair {
  let shorts = 0;
  let longs = 0;
  for (let index = 0; index < trains.length; index++) {
    const train = trains[index]!;
    const { widths } = train;
    const places = priced[index]!;
    for (let place = 0; place < places.length && shorts + longs < ENOUGH_GAPS; place++) {
      const at = places[place]!;
      if (!isHigh(train, at) || at + side === widths.length) continue;
      if (2 * widths[at]! > short + long) besideLong[longs++] = widths[at + side]!;
      else besideShort[shorts++] = widths[at + side]!;
    }
  }
  const ofShort = median(besideShort, shorts);
  const ofLong = median(besideLong, longs);
  return { short: ofShort || ofLong || long, long: ofLong || ofShort || long };
}

/** A third width that comes more than once, or else a very long pulse. */
function syncOf(trains: readonly Train[], { pulses }: Widths, { short, long }: Pair): number | undefined {
  let veryLong: number | undefined;
  for (const { width, count } of pulses) {
    if (width > LONG_SYNC * long) veryLong ??= width;
    else if (count > 1 && width > short && symbolMiss(width, short, long) > STRAY) return width;
  }
  // The widths leave out a train's first run, which is where FSK has its sync.
  return veryLong ?? trains.find(({ startsHigh, widths }) => startsHigh && widths[0]! > LONG_SYNC * long)?.widths[0];
}

function judgePulses(train: Train, { short, long }: Pair, sync: number, misses: Float32Array): void {
  const { widths } = train;
  for (let at = train.startsHigh ? 0 : 1; at < widths.length; at += 2) {
    const width = widths[at]!;
    const nearest = 2 * width > short + long ? long : short;
    const isSync = width > LONG_SYNC * long || Math.abs(width - sync) < Math.abs(width - nearest);
    misses[at] = isSync ? ENDS_ROW : symbolMiss(width, short, long);
  }
}

/** `side` is 1 if a bit's gap follows its pulse, and -1 if it comes first. */
function pwm(pair: Pair, gaps: Pair, side: number, sync: number | undefined, given: Given): Code {
  const { short, long } = pair;
  const gap = given.gap ?? ROW_GAP * Math.max(gaps.short, gaps.long);
  return {
    coding: "pwm",
    short,
    long,
    sync,
    gap,
    bitRate: 0,
    judge(train, _, misses) {
      judgePulses(train, pair, sync ?? Infinity, misses);
      const { widths } = train;
      for (let at = train.startsHigh ? 1 : 0; at < widths.length; at += 2) {
        const width = widths[at]!;
        const pulse = at - side;
        if (width > gap) misses[at] = ENDS_ROW;
        else if (pulse < 0 || pulse === widths.length) misses[at] = 0;
        else misses[at] = spacerMiss(width, 2 * widths[pulse]! > short + long ? gaps.long : gaps.short, long - short);
      }
    },
    write(writer, { train, from, to }) {
      for (let at = isHigh(train, from) ? from : from + 1; at < to; at += 2) {
        const width = train.widths[at]!;
        if (!isCut(train, at) || symbolMiss(width, short, long) < STRAY) writer.add(2 * width <= short + long);
      }
    },
  };
}

/** Pulse-width modulation: a short pulse is 1 and a long one is 0. A pulse of a third width starts a row. */
export function pwmCodes(trains: readonly Train[], priced: Priced, widths: Widths, given: Given): Code[] {
  return symbolPairs(widths.pulses, given).flatMap((pair) => {
    const sync = given.sync ?? syncOf(trains, widths, pair);
    return [1, -1].map((side) => pwm(pair, gapsBeside(trains, priced, pair, side), side, sync, given));
  });
}
