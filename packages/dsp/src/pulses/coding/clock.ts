import { isCut, isHigh, type Train } from "../keying/runs.js";
import { STRAY, savingOnRun } from "./price.js";
import type { WidthCount, Widths } from "./widths.js";

/** A steady beat that the runs keep to. */
export interface Clock {
  /** The mean length of a tick, in samples. */
  readonly tick: number;
  /** For each train, each run's width in ticks, with drift and stretch taken out. */
  readonly ticks: readonly Float64Array[];
}

/** The tick at a run is measured over this many runs on each side. */
const NEIGHBOURS = 12;
/** A rough tick cannot miscount a run of up to so many. */
const SURE_TICKS = 3;
/** Longer runs may be pauses, which keep to no beat. */
const MOST_TICKS = 8;
/** The ticks in the shortest common pulse and gap. They are mostly one each, but a short packet may lack one of those. */
const SHORTEST_RUNS = [
  { high: 1, low: 1 },
  { high: 1, low: 2 },
  { high: 2, low: 1 },
  { high: 1, low: 3 },
  { high: 3, low: 1 },
];
/** In ticks. The rarer guesses are tried only if they need no more stretch than this. */
const MOST_STRETCH = 0.25;
/** A width is common if it comes this often, as a share of the commonest. */
const COMMON = 1 / 5;

/** How far a run is from a whole number of ticks. A long one may be a sync or a pause, which need not keep to the beat. */
export function missOfBeat(ticks: number): number {
  const miss = Math.abs(ticks - Math.max(Math.floor(ticks + 0.5), 1));
  return ticks < MOST_TICKS ? miss : -miss;
}

/** The length of a tick, and what pulses gain and gaps lose. */
interface Beat {
  readonly tick: number;
  readonly stretch: number;
}

const unstretched = (train: Train, at: number, stretch: number) =>
  train.widths[at]! - (isHigh(train, at) ? stretch : -stretch);

/** Sums over the runs that lie near a whole number of ticks. */
class Totals {
  width = 0;
  ticks = 0;
  /** For gaps and for pulses: how many there are, and by how much they are too long. */
  readonly counts = new Float64Array(2);
  readonly excess = new Float64Array(2);
}

/** For the runs in the window around one: their whole ticks, or 0 if they are not trusted. It is used as a ring. */
const trustedTicks = new Uint8Array(32);

/** Measures each run again, in the tick of those around it that were near a whole number of up to `trusted` ticks. */
function remeasure(train: Train, ticks: Float64Array, trusted: number, beat: Beat, totals: Totals): void {
  const { tick, stretch } = beat;
  let nearWidth = 2 * tick;
  let nearTicks = 2;
  for (let next = 0; next < ticks.length + NEIGHBOURS; next++) {
    if (next < ticks.length) {
      const count = Math.floor(ticks[next]! + 0.5);
      const counts = count > 0 && count <= trusted && Math.abs(ticks[next]! - count) < STRAY && !isCut(train, next);
      trustedTicks[next & 31] = counts ? count : 0;
      if (counts) {
        nearWidth += unstretched(train, next, stretch);
        nearTicks += count;
      }
    }
    const gone = next - 2 * NEIGHBOURS - 1;
    if (gone >= 0 && trustedTicks[gone & 31]! > 0) {
      nearWidth -= unstretched(train, gone, stretch);
      nearTicks -= trustedTicks[gone & 31]!;
    }
    const at = next - NEIGHBOURS;
    if (at < 0) continue;
    const local = nearWidth / nearTicks;
    const width = unstretched(train, at, stretch);
    const count = trustedTicks[at & 31]!;
    ticks[at] = width / local;
    if (count === 0) continue;
    const kind = isHigh(train, at) ? 1 : 0;
    totals.counts[kind]!++;
    totals.excess[kind]! += width - count * local;
    totals.width += width;
    totals.ticks += count;
  }
}

/** The share of the full price that PCM would save with this clock. A finer beat fits more runs, and spends more bits. */
function savingAt({ ticks }: Clock): number {
  let saving = 0;
  let count = 0;
  for (const values of ticks) {
    for (let at = 0; at < values.length; at++) saving += savingOnRun(missOfBeat(values[at]!), values[at]!);
    count += values.length;
  }
  return saving / count;
}

function inTicks(train: Train, { tick, stretch }: Beat): Float64Array {
  const values = new Float64Array(train.widths.length);
  for (let at = 0; at < values.length; at++) values[at] = unstretched(train, at, stretch) / tick;
  return values;
}

/** Refines a guess, first on the short runs, which a rough tick cannot miscount. */
export function clockOf(trains: readonly Train[], guess: Beat): Clock {
  const ticks = Array.from(trains, (train) => inTicks(train, guess));
  let { tick, stretch } = guess;
  for (const trusted of [SURE_TICKS, MOST_TICKS]) {
    const totals = new Totals();
    const beat = { tick, stretch };
    for (let index = 0; index < trains.length; index++) remeasure(trains[index]!, ticks[index]!, trusted, beat, totals);
    if (totals.ticks > 0) tick = totals.width / totals.ticks;
    const { counts, excess } = totals;
    if (!counts.includes(0)) stretch += (excess[1]! / counts[1]! - excess[0]! / counts[0]!) / 2;
  }
  return { tick, ticks };
}

function shortestCommon(groups: readonly WidthCount[]): number {
  let shortest = Infinity;
  for (const { width, count } of groups) if (count >= groups[0]!.count * COMMON) shortest = Math.min(shortest, width);
  return shortest;
}

/** Finds the beat. `tick` is its length, if the caller knows that. */
export function beatOf(
  trains: readonly Train[],
  widths: Widths,
  tick?: number,
): { guess: Beat; clock: Clock } | undefined {
  const pulse = shortestCommon(widths.pulses);
  const gap = shortestCommon(widths.gaps);
  if (tick !== undefined) {
    // A pulse and a gap that make two ticks tell the stretch, which for RZ may be great.
    const guess = { tick, stretch: Math.round((pulse + gap) / tick) === 2 ? (pulse - gap) / 2 : 0 };
    return { guess, clock: clockOf(trains, guess) };
  }
  if (!Number.isFinite(pulse + gap)) return undefined;
  let best: { guess: Beat; clock: Clock; saving: number } | undefined;
  for (const { high, low } of SHORTEST_RUNS) {
    const tick = (pulse + gap) / (high + low);
    const guess = { tick, stretch: pulse - high * tick };
    if (best && Math.abs(guess.stretch) > MOST_STRETCH * tick) continue;
    const clock = clockOf(trains, guess);
    const saving = savingAt(clock);
    if (!best || saving > best.saving) best = { guess, clock, saving };
  }
  return best;
}
