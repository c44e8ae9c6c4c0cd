import { isHigh, type Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";
import { type BitWriter, type Code, ENDS_ROW, type Given, type Row } from "./fit.js";

/** In half bits. A long run lasts for two, and one well over that lies between rows. */
const LONG = 1.5;
const LONGEST_RUN = 2.6;

/** A row's runs, in half bits. */
interface Halves {
  readonly ticks: Float64Array;
  readonly startsHigh: boolean;
  readonly followsPulse: boolean;
  /** How many short runs come before the first long one. -1 if there is none. */
  readonly leading: number;
}

function halvesOf({ train, index, from, to }: Row, clock: Clock): Halves {
  const all = clock.ticks[index]!;
  const isScrap = (at: number) => all[at]! <= 0.5 && (at === 0 || at === all.length - 1);
  const followsPulse = from > 0 && isHigh(train, from - 1);
  // A run or two beside a long pulse are part of a sync or a trailer.
  const isFraming = to - from <= 2 && (followsPulse || (to < all.length && isHigh(train, to)));
  const first = isScrap(from) ? from + 1 : from;
  const ticks = all.subarray(first, isFraming ? first : isScrap(to - 1) ? to - 1 : to);
  return { ticks, startsHigh: isHigh(train, first), followsPulse, leading: ticks.findIndex((value) => value > LONG) };
}

/** A long run starts in the middle of a bit, which tells whether the row does. With none, the bits pass for 0. */
const startsMidBit = ({ leading, startsHigh }: Halves) => (leading < 0 ? startsHigh : leading % 2 === 0);

function writeManchester(writer: BitWriter, halves: Halves): void {
  const { ticks } = halves;
  let high = halves.startsHigh;
  let midBit = startsMidBit(halves);
  if (midBit && ticks.length > 0) writer.add(!high);
  for (let at = 0; at < ticks.length; at++, high = !high) {
    midBit = ticks[at]! > LONG || !midBit;
    if (midBit) writer.add(high);
    if (ticks[at]! <= LONG || 2 * at > ticks.length) continue;
    // A sync may break the pairs of short runs. Early in a row the data follows it, so the next long run sets the step.
    let next = at + 1;
    while (next < ticks.length && ticks[next]! <= LONG) next++;
    midBit = next === ticks.length || (next - at) % 2 === 1;
  }
}

/** A long run is a whole bit, which tells whether the row starts with the second half of a 1. */
function writeDmc(writer: BitWriter, { ticks, leading }: Halves): void {
  let midBit = leading % 2 === 1;
  if (midBit) writer.add(true);
  for (const value of ticks) {
    if (value > LONG) writer.add(false);
    else if (!midBit) writer.add(true);
    midBit = value <= LONG && !midBit;
  }
}

function firstSync(trains: readonly Train[], { ticks }: Clock): number | undefined {
  for (let index = 0; index < trains.length; index++) {
    const { widths, startsHigh } = trains[index]!;
    for (let at = startsHigh ? 0 : 1; at < widths.length; at += 2)
      if (ticks[index]![at]! > LONGEST_RUN) return widths[at];
  }
  return undefined;
}

/**
 * In Manchester coding, a fall in the middle of a bit is 1, and a rise is 0. In the differential kind, `dmc`, every bit
 * starts with a change, and another in its middle is 1. Both send the same runs.
 */
export function manchesterCode(trains: readonly Train[], clock: Clock, given: Given): Code {
  const { tick } = clock;
  const gap = given.gap ?? LONGEST_RUN * tick;
  const isDmc = given.coding === "dmc";
  return {
    coding: isDmc ? "dmc" : "manchester",
    short: tick,
    long: 2 * tick,
    sync: firstSync(trains, clock),
    gap,
    bitRate: 1 / (2 * tick),
    judge(train, index, misses) {
      const ticks = clock.ticks[index]!;
      // Between two long runs, the short ones come in pairs. This counts them, from the row's first long one.
      let shorts = NaN;
      for (let at = 0; at < ticks.length; at++) {
        const halves = ticks[at]!;
        const ends = halves > (isHigh(train, at) ? LONGEST_RUN : gap / tick);
        const isLong = halves > LONG;
        // Noise seldom moves an edge by a whole half bit, so a break in the pairs was sent on purpose.
        misses[at] = ends ? ENDS_ROW : isLong && shorts % 2 === 1 ? -1 : Math.abs(halves - (isLong ? 2 : 1));
        shorts = halves > LONGEST_RUN ? NaN : isLong ? 0 : shorts + 1;
      }
    },
    write: (writer, row) => (isDmc ? writeDmc : writeManchester)(writer, halvesOf(row, clock)),
    startOf(row) {
      const halves = halvesOf(row, clock);
      if (halves.followsPulse) return "sync";
      return startsMidBit(halves) ? "mid-bit" : "bit";
    },
  };
}
