import type { Run, Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";
import { type Fit, type Given, isCut, scoreOf, type Verdict } from "./fit.js";

/** In half bits. */
const LONGEST_RUN = 2.6;
/** So many equal bits at the start of a row are a preamble, and not data. */
const PREAMBLE_BITS = 8;

interface Half {
  readonly high: boolean;
  /** Whether it lasts for two half bits, and so ends in the middle of a bit. */
  readonly isLong: boolean;
}

function decode(row: readonly Half[]): string {
  if (row.length === 0) return "";
  // The first long run starts in the middle of a bit, which tells whether the row does. rtl_433 takes it that every row
  // does. That inverts a preamble of ones and nothing else, so it is followed there, to keep the same rows.
  const leading = row.findIndex(({ isLong }) => isLong);
  let midBit = leading < 0 || leading >= 2 * PREAMBLE_BITS - 1 ? row[0]!.high : leading % 2 === 0;
  let bits = midBit ? (row[0]!.high ? "0" : "1") : "";
  for (const { high, isLong } of row) {
    midBit = isLong || !midBit;
    if (midBit) bits += high ? "1" : "0";
  }
  return bits;
}

function verdicts(runs: readonly Run[], ticks: Float64Array, longestGap: number): Verdict[] {
  /** Short runs since the last long one, which must be even. Undefined before the first. */
  let shorts: number | undefined;
  return runs.map(({ high }, at) => {
    const value = ticks[at]!;
    if (Math.abs(value - 1) < 0.4) {
      if (shorts !== undefined) shorts++;
      return "data";
    }
    const isLong = Math.abs(value - 2) < 0.45;
    const inStep = (shorts ?? 0) % 2 === 0;
    shorts = isLong ? 0 : undefined;
    if (isLong && inStep) return "data";
    return !high && value > Math.max(longestGap, 4.5) ? "end" : "stray";
  });
}

/** Manchester coding: a fall in the middle of a bit is 1, and a rise is 0. */
export function fitManchester(trains: readonly Train[], clock: Clock, given: Given): Fit {
  const { tick, ticks } = clock;
  const gap = given.gap ?? LONGEST_RUN * tick;
  const judged = trains.map(({ runs }, train) => verdicts(runs, ticks[train]!, gap / tick));
  // Runs that are all alike could be any coding.
  const has = (halves: number) =>
    ticks.some((values, train) =>
      values.some(
        (value, at) => Math.round(value) === halves && judged[train]![at] === "data" && !isCut(trains[train]!, at),
      ),
    );
  const score = has(1) && has(2) ? scoreOf(trains, (_, at, train) => judged[train]![at]!) : 0;
  const sync = trains.flatMap((train, index) =>
    train.runs.filter(({ high }, at) => high && ticks[index]![at]! > LONGEST_RUN),
  )[0]?.width;

  const rows = () =>
    trains.flatMap((train, index) => {
      const parts: Half[][] = [[]];
      train.runs.forEach(({ high }, at) => {
        const value = ticks[index]![at]!;
        if (value > (high ? LONGEST_RUN : gap / tick)) parts.push([]);
        else if (value > 0.5 || !isCut(train, at)) parts.at(-1)!.push({ high, isLong: value > 1.5 });
      });
      return parts.map(decode).filter((row) => row !== "");
    });
  return { coding: "manchester", score, short: tick, long: 2 * tick, sync, gap, rows };
}
