import type { Modulation } from "./carrier.js";
import { roomToSort, sort } from "./sort.js";

/**
 * A run is a time in which the carrier stays on or off, or on one tone. A pulse is high and a gap is low, and they
 * take turns. Times are in samples.
 */
export interface Runs {
  readonly start: number;
  readonly startsHigh: boolean;
  readonly widths: Float64Array;
}

/**
 * The runs of one transmission. With FSK, the carrier's coming and going bounds them. The first or the last may then
 * be of any width, as it may where the input starts or ends.
 */
export class Train implements Runs {
  // A first value that is no integer keeps every train in one shape, on which the compiled loops depend.
  readonly start: number = NaN;
  readonly startsHigh: boolean;
  readonly widths: Float64Array;
  /** The runs whose whole width is known, from one up to but not including the other. */
  readonly wholeFrom: number;
  readonly wholeTo: number;

  /** `carrierStops` is for FSK: the carrier went off at the end, before the input did. */
  constructor(
    readonly modulation: Modulation,
    runs: Runs,
    readonly openStart: boolean,
    readonly openEnd: boolean,
    readonly carrierStops = false,
  ) {
    this.start = runs.start;
    this.startsHigh = runs.startsHigh;
    this.widths = runs.widths;
    this.wholeFrom = Number(openStart);
    this.wholeTo = runs.widths.length - Number(openEnd);
  }
}

/** Fewer runs than this are not a packet. */
export const FEWEST_RUNS = 9;

/** A sample of this many runs tells their usual widths. */
const ENOUGH_RUNS = 100;
/** Runs are common if they make up this share of all. */
const COMMON = 0.08;

export const isHigh = ({ startsHigh }: Runs, at: number): boolean => startsHigh === ((at & 1) === 0);

/** Whether the run's whole width is unknown. */
export const isCut = ({ wholeFrom, wholeTo }: Train, at: number): boolean => at < wholeFrom || at >= wholeTo;

export function startOf({ start, widths }: Runs, at: number): number {
  let time = start;
  for (let earlier = 0; earlier < at; earlier++) time += widths[earlier]!;
  return time;
}

export const endOf = (runs: Runs): number => startOf(runs, runs.widths.length);

export const countRuns = (trains: readonly Runs[]): number =>
  trains.reduce((sum, { widths }) => sum + widths.length, 0);

export function scaled(widths: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(widths.length);
  for (let at = 0; at < widths.length; at++) result[at] = widths[at]! * factor;
  return result;
}

/** The runs from one up to but not including another. The caller may know when they start. */
export function partOf(train: Train, from: number, to: number, start = startOf(train, from)): Train {
  const hasEnd = to === train.widths.length;
  const runs = { start, startsHigh: isHigh(train, from), widths: train.widths.subarray(from, to) };
  const { modulation, openStart, openEnd, carrierStops } = train;
  return new Train(modulation, runs, openStart && from === 0, openEnd && hasEnd, carrierStops && hasEnd);
}

/** The same for trains, whose runs are counted on from one to the next. With OOK, a gap at an end is left out. */
export function sliceOf(trains: readonly Train[], from: number, to: number): Train[] {
  const parts: Train[] = [];
  for (const train of trains) {
    let first = Math.max(from, 0);
    let end = Math.min(to, train.widths.length);
    const silent = train.modulation === "ook";
    if (silent && !isHigh(train, first)) first++;
    if (silent && !isHigh(train, end - 1)) end--;
    if (first < end) parts.push(partOf(train, first, end));
    from -= train.widths.length;
    to -= train.widths.length;
  }
  return parts;
}

/**
 * The width of the shortest runs that are common. Each run counts as the root of its width, so that neither many
 * glitches nor a few long pauses decide.
 */
export function shortestWidth(trains: readonly Runs[]): number {
  // An odd stride takes pulses and gaps alike.
  const stride = Math.floor(countRuns(trains) / ENOUGH_RUNS) | 1;
  const picked = roomToSort(2 * ENOUGH_RUNS);
  let at = 0;
  let count = 0;
  let total = 0;
  for (const { widths } of trains) {
    for (; at < widths.length; at += stride) {
      picked[count++] = widths[at]!;
      total += Math.sqrt(widths[at]!);
    }
    at -= widths.length;
  }
  sort(picked.subarray(0, count));
  for (let index = 0, below = 0; index < count; index++) {
    below += Math.sqrt(picked[index]!);
    if (below >= COMMON * total) return picked[index]!;
  }
  return NaN;
}

export function narrowest({ widths }: Runs): number {
  let least = Infinity;
  for (let at = 0; at < widths.length; at++) if (widths[at]! < least) least = widths[at]!;
  return least;
}

/** Joins each run that is narrower than `least` with its neighbours. */
export function withoutGlitches(runs: Runs, least: number): Runs {
  if (!(narrowest(runs) < least)) return runs;
  const { widths } = runs;
  let first = 0;
  while (widths[first]! < least) first++;
  const kept = new Float64Array(widths.length - first);
  let count = 0;
  for (let at = first; at < widths.length; at++) {
    const differs = ((at - first) & 1) === (count & 1);
    if (differs && widths[at]! >= least) count++;
    kept[count - 1]! += widths[at]!;
  }
  return { start: startOf(runs, first), startsHigh: isHigh(runs, first), widths: kept.subarray(0, count) };
}
