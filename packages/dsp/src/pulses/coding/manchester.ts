import { isCut, isHigh, type Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";
import { type Fit, type Given, type RowStart, scoreOf, type Verdict } from "./fit.js";
import { RowWriter } from "./rows.js";

/** In half bits. A long run lasts for two, and so ends in the middle of a bit. */
const LONG = 1.5;
const LONGEST_RUN = 2.6;

/** A row's runs, in half bits. */
interface Part {
  readonly ticks: Float64Array;
  readonly startsHigh: boolean;
  readonly followsPulse: boolean;
}

/** The first long run starts in the middle of a bit, which tells whether the row does. With none, the bits pass for 0. */
function startsMidBit({ ticks, startsHigh }: Part): boolean {
  const leading = ticks.findIndex((value) => value > LONG);
  return leading < 0 ? startsHigh : leading % 2 === 0;
}

function decode(parts: readonly Part[]): string[] {
  const writer = new RowWriter();
  for (const part of parts) {
    const { ticks } = part;
    let high = part.startsHigh;
    let midBit = startsMidBit(part);
    if (midBit) writer.add(!high);
    for (let at = 0; at < ticks.length; at++, high = !high) {
      midBit = ticks[at]! > LONG || !midBit;
      if (midBit) writer.add(high);
    }
    writer.endRow();
  }
  return writer.rows();
}

function startOf(part: Part): RowStart {
  if (part.followsPulse) return "sync";
  return startsMidBit(part) ? "mid-bit" : "bit";
}

function splitRows(train: Train, ticks: Float64Array, longestGap: number): Part[] {
  const isScrap = (at: number) => isCut(train, at) && ticks[at]! <= 0.5;
  const end = ticks.length - (isScrap(ticks.length - 1) ? 1 : 0);
  const parts: Part[] = [];
  let from = isScrap(0) ? 1 : 0;
  let followsPulse = false;
  for (let at = from; at <= end; at++) {
    if (at < end && ticks[at]! <= (isHigh(train, at) ? LONGEST_RUN : longestGap)) continue;
    // A run or two beside a long pulse are part of a sync or a trailer.
    const isBesidePulse = followsPulse || (at < end && isHigh(train, at));
    if (at - from > (isBesidePulse ? 2 : 0))
      parts.push({ ticks: ticks.subarray(from, at), startsHigh: isHigh(train, from), followsPulse });
    from = at + 1;
    followsPulse = isHigh(train, at);
  }
  return parts;
}

/** Judges runs, which must come in order, and notes which widths of data it has seen. */
class Judge {
  hasShort = false;
  hasLong = false;
  /** Short runs since the last long one, which must be even. -1 before the first. */
  #shorts = -1;
  #train: Train | undefined;

  constructor(private readonly longestGap: number) {}

  verdict(train: Train, at: number, halves: number): Verdict {
    if (train !== this.#train) this.#shorts = -1;
    this.#train = train;
    if (Math.abs(halves - 1) < 0.4) {
      if (this.#shorts >= 0) this.#shorts++;
      this.hasShort = true;
      return "data";
    }
    const isLong = Math.abs(halves - 2) < 0.45;
    const inStep = this.#shorts < 0 || this.#shorts % 2 === 0;
    this.#shorts = isLong ? 0 : -1;
    if (isLong && inStep) {
      this.hasLong = true;
      return "data";
    }
    return !isHigh(train, at) && halves > Math.max(this.longestGap, 4.5) ? "end" : "stray";
  }
}

function firstSync(trains: readonly Train[], ticks: readonly Float64Array[]): number | undefined {
  for (const [index, { widths, startsHigh }] of trains.entries()) {
    for (let at = startsHigh ? 0 : 1; at < widths.length; at += 2)
      if (ticks[index]![at]! > LONGEST_RUN) return widths[at];
  }
  return undefined;
}

/** Manchester coding: a fall in the middle of a bit is 1, and a rise is 0. */
export function fitManchester(trains: readonly Train[], clock: Clock, given: Given): Fit {
  const { tick, ticks } = clock;
  const gap = given.gap ?? LONGEST_RUN * tick;
  const judge = new Judge(gap / tick);
  const share = scoreOf(trains, (train, at, index) => judge.verdict(train, at, ticks[index]![at]!));
  // Runs that are all alike could be any coding.
  const score = judge.hasShort && judge.hasLong ? share : 0;

  const parts = () => trains.flatMap((train, index) => splitRows(train, ticks[index]!, gap / tick));
  const rows = () => decode(parts());
  const rowStarts = () => parts().map(startOf);
  return {
    coding: "manchester",
    score,
    short: tick,
    long: 2 * tick,
    sync: firstSync(trains, ticks),
    gap,
    rows,
    rowStarts,
  };
}
