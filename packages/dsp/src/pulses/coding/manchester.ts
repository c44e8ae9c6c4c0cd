import type { Run, Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";
import { type Fit, type Given, isCut, type RowStart, scoreOf, type Verdict } from "./fit.js";

/** In half bits. */
const LONGEST_RUN = 2.6;

interface Half {
  readonly high: boolean;
  /** Whether it lasts for two half bits, and so ends in the middle of a bit. */
  readonly isLong: boolean;
}

/** The first long run starts in the middle of a bit, which tells whether the row does. With none, the bits pass for 0. */
function startsMidBit(row: readonly Half[]): boolean {
  const leading = row.findIndex(({ isLong }) => isLong);
  return leading < 0 ? row[0]!.high : leading % 2 === 0;
}

function decode(row: readonly Half[]): string {
  let midBit = startsMidBit(row);
  let bits = midBit ? (row[0]!.high ? "0" : "1") : "";
  for (const { high, isLong } of row) {
    midBit = isLong || !midBit;
    if (midBit) bits += high ? "1" : "0";
  }
  return bits;
}

interface Part {
  readonly row: Half[];
  readonly followsPulse: boolean;
}

function startOf({ row, followsPulse }: Part): RowStart {
  if (followsPulse) return "sync";
  return startsMidBit(row) ? "mid-bit" : "bit";
}

function splitRows(train: Train, ticks: Float64Array, longestGap: number): Part[] {
  const parts: Part[] = [{ row: [], followsPulse: false }];
  train.runs.forEach(({ high }, at) => {
    const value = ticks[at]!;
    if (value > (high ? LONGEST_RUN : longestGap)) parts.push({ row: [], followsPulse: high });
    else if (value > 0.5 || !isCut(train, at)) parts.at(-1)!.row.push({ high, isLong: value > 1.5 });
  });
  return parts.filter(({ row }) => row.length > 0);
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

  const halves = () => trains.flatMap((train, index) => splitRows(train, ticks[index]!, gap / tick));
  const rows = () => halves().map(({ row }) => decode(row));
  const rowStart = () => {
    const starts = halves().map(startOf);
    return starts.sort()[starts.length >> 1];
  };
  return { coding: "manchester", score, short: tick, long: 2 * tick, sync, gap, rows, rowStart };
}
