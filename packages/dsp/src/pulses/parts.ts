// Runs may hold more than one packet: after a silence, or where the coding or the timings change.

import { fitOf, type Offer, offersOf } from "./coding/choose.js";
import type { Fit, Given } from "./coding/fit.js";
import { type Widths, widthsOf } from "./coding/widths.js";
import { countRuns, endOf, FEWEST_RUNS, isHigh, sliceOf, type Train } from "./keying/runs.js";
import { endingSilence, type Silence } from "./search/silence.js";

/** One packet's runs, and how they are read. */
export interface Part {
  readonly trains: readonly Train[];
  readonly widths: Widths;
  readonly offers: readonly Offer[];
  readonly fit: Fit | undefined;
}

/** Timings that differ by more than this share are worth giving apart. */
const OTHER_TIMING = 0.05;
/** A gap this many times the commonest run is a pause. */
const PAUSE = 8;
/** One repeated row may be the preamble of a packet that repeats as a whole. */
const FEWEST_REPEATS = 2;
/** Each cut means reading all the runs again, so a part of a part is cut only so often. */
const MOST_DEPTH = 4;

function read(trains: readonly Train[], given: Given): Part {
  const widths = widthsOf(trains);
  const offers = offersOf(trains, widths, given);
  return { trains, widths, offers, fit: offers[0] && fitOf(offers[0], given.coding !== undefined) };
}

/** Calls `visit` with each gap and each silence between trains, and the count of the runs before it. */
function forEachGap(trains: readonly Train[], visit: (width: number, place: number, runs: number) => void): void {
  let place = 0;
  trains.forEach((train, index) => {
    const { widths } = train;
    if (index > 0) visit(train.start - endOf(trains[index - 1]!), place, 0);
    for (let at = isHigh(train, 0) ? 1 : 0; at < widths.length; at += 2) visit(widths[at]!, place + at, 1);
    place += widths.length;
  });
}

/** Where the longest stretch of repeats with no damage starts and ends, if it is not the whole packet. */
function amongRepeats(offer: Offer, trains: readonly Train[]): number[] | undefined {
  const starts = [0];
  for (const { widths } of trains) starts.push(starts.at(-1)! + widths.length);
  const count = starts.at(-1)!;
  let best: [number, number] | undefined;
  let most = FEWEST_REPEATS;
  let repeats = 0;
  let start = 0;
  const rows = offer.read().rows;
  for (let at = 0; at < rows.length; at++) {
    const { state, isRepeated, index, to } = rows[at]!;
    const end = at === rows.length - 1 ? count : starts[index]! + to;
    if (state === "damaged") {
      repeats = 0;
      start = end;
    } else if (state === "sound" && isRepeated) repeats++;
    if (repeats < most) continue;
    most = repeats;
    best = [start, end];
  }
  return best && best[1] - best[0] < count ? best : undefined;
}

/** The place of the longest gap, if it is a pause and no part of a row. */
function longestPause({ trains, widths }: Part): number[] {
  let longest = PAUSE * Math.max(widths.gaps[0]?.width ?? 0, widths.pulses[0]?.width ?? 0);
  let found: number[] = [];
  forEachGap(trains, (width, place) => {
    if (width > longest) [longest, found] = [width, [place]];
  });
  return found;
}

/** Where a packet might be cut: around the repeats of a coding that is simpler than PCM, or at a pause. */
function cutsOf(part: Part): number[] {
  const { trains, offers, fit } = part;
  // PCM can read any codings that share a beat, so it is in doubt even when it is whole.
  if (fit?.isWhole && fit.coding !== "pcm") return [];
  const simpler = offers.find(({ coding }) => coding !== "pcm");
  return (simpler && amongRepeats(simpler, trains)) ?? (fit?.isWhole ? [] : longestPause(part));
}

const differs = (a: Fit, b: Fit | undefined) =>
  a.coding !== b?.coding || Math.abs(Math.log(a.short / b.short)) > OTHER_TIMING;

/** The packet in parts, if one of them is read in another way than the whole. */
function byTiming(whole: Part, given: Given, depth = 0): Part[] {
  const { trains } = whole;
  const cuts = depth < MOST_DEPTH ? cutsOf(whole) : [];
  if (cuts.length === 0) return [whole];
  const parts = [0, ...cuts]
    .map((from, at) => sliceOf(trains, from, cuts[at] ?? Infinity))
    .filter((part) => countRuns(part) >= FEWEST_RUNS)
    .flatMap((part) => byTiming(read(part, given), given, depth + 1))
    .map((part) => (part.fit?.isProven || given.coding ? part : { ...part, fit: undefined }));
  return parts.some(({ fit }) => fit && differs(fit, whole.fit)) ? parts : [whole];
}

function bySilence(trains: readonly Train[], silence: Silence): Train[][] {
  const parts: Train[][] = [];
  // Each part is cut from what is left, so that no run's time is added up twice.
  let rest = trains;
  let from = 0;
  let longest = 0;
  forEachGap(trains, (width, place, runs) => {
    if (width < endingSilence(silence, longest)) longest = Math.max(longest, width);
    else {
      parts.push(sliceOf(rest, 0, place - from));
      rest = sliceOf(rest, place + runs - from, Infinity);
      [from, longest] = [place + runs, 0];
    }
  });
  return [...parts, sliceOf(rest, 0, Infinity)];
}

/** The packets in some trains, each with its coding if one explains it. */
export function partsOf(trains: readonly Train[], silence: Silence, given: Given): Part[] {
  return bySilence(trains, silence)
    .filter((part) => countRuns(part) >= FEWEST_RUNS)
    .flatMap((part) => byTiming(read(part, given), given));
}
