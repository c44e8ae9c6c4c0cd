import type { Train } from "../keying/runs.js";

export const CODINGS = ["pwm", "ppm", "manchester", "pcm"] as const;
export type Coding = (typeof CODINGS)[number];

/** Timings that the caller has fixed, in samples. */
export interface Given {
  readonly short?: number;
  readonly long?: number;
  readonly sync?: number;
  readonly gap?: number;
}

/** With the first half of a bit, with the second, or straight after a sync pulse. */
export type RowStart = "bit" | "mid-bit" | "sync";

/** One way to read a packet. Times are in samples. */
export interface Fit {
  readonly coding: Coding;
  /** How much of the packet it explains, from 0 to 1. */
  readonly score: number;
  readonly short: number;
  readonly long: number;
  readonly sync?: number | undefined;
  /** A longer gap ends a row. */
  readonly gap: number;
  rows(): string[];
  /** For Manchester: how each row begins. */
  rowStarts?(): RowStart[];
}

/** What a coding makes of a run: part of a bit, the end of a row, or nothing that it allows. */
export type Verdict = "data" | "end" | "stray";

/** A few runs fit any coding by chance. This many in a row seldom do. */
const TELLING_RUNS = 14;

/** A preamble fits every coding, so a run that is like the last of its kind counts for little. */
function weightAt(widths: Float64Array, at: number): number {
  const earlier = widths[at < 2 ? at : at - 2]!;
  return Math.abs(widths[at]! - earlier) > 0.2 * earlier + 1 ? 1 : 0.05;
}

/** The share of the runs that lie in long stretches of data. A few strays before such a stretch are its sync. */
export function scoreOf(trains: readonly Train[], verdict: (train: Train, at: number, index: number) => Verdict) {
  let explained = 0;
  let unexplained = 0;
  for (let index = 0; index < trains.length; index++) {
    const train = trains[index]!;
    const { widths, openStart, openEnd } = train;
    const last = widths.length - (openEnd ? 1 : 0);
    let length = 0;
    let weight = 0;
    let strays = 0;
    let afterData = false;
    for (let at = openStart ? 1 : 0; at <= last; at++) {
      const found = at < last ? verdict(train, at, index) : "end";
      if (found === "data") {
        length++;
        weight += weightAt(widths, at);
        continue;
      }
      if (length >= TELLING_RUNS) {
        explained += weight;
        unexplained += Math.max(strays - 4, 0) + 0.1 * Math.min(strays, 4);
        // Other codings fit in short stretches, if their other widths pass for the gaps between rows.
        if (length < 1.5 * TELLING_RUNS) unexplained += 0.5;
        strays = 0;
        afterData = true;
      } else {
        // The input's end may have cut the last row short.
        strays += at === last && explained > 0 && strays <= 4 ? 0.3 * weight : weight;
      }
      if (found === "stray") strays += Math.max(weightAt(widths, at), 0.3);
      else if (afterData && at < last) {
        // What lies between the data and the row's end is no sync.
        unexplained += strays;
        strays = 0;
        afterData = false;
      }
      length = weight = 0;
    }
    unexplained += strays;
  }
  return explained < 1.5 ? 0 : explained / (explained + unexplained);
}

/** Nothing could do enough better than this to be worth trying. */
export const CERTAIN = 0.95;

/** The best of what `fit` makes of each way, and the earliest among equals. It stops at one that is certain. */
export function bestOf<Way>(ways: readonly Way[], fit: (way: Way) => Fit | undefined): Fit | undefined {
  let best: Fit | undefined;
  for (const way of ways) {
    const next = fit(way);
    if (next && (!best || next.score > best.score)) best = next;
    if (best && best.score >= CERTAIN) break;
  }
  return best;
}
