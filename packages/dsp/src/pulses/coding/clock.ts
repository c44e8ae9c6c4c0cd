import type { Run, Train } from "../keying/runs.js";
import { isCut } from "./fit.js";
import type { WidthCount, Widths } from "./widths.js";

/** A steady beat that the runs keep to. */
export interface Clock {
  /** The mean length of a tick, in samples. */
  readonly tick: number;
  /** For each train, each run's width in ticks, with drift and stretch taken out. */
  readonly ticks: readonly Float64Array[];
  /** The root mean square of the runs' distances from whole ticks. Random widths give 0.29. */
  readonly error: number;
}

/** The tick at a run is measured over this many runs on each side. */
const NEIGHBOURS = 12;
/** Longer runs may be pauses, which keep to no beat. */
const MOST_TICKS = 8;

/** The length of a tick, and what pulses gain and gaps lose. */
interface Beat {
  readonly tick: number;
  readonly stretch: number;
}

const unstretched = ({ high, width }: Run, stretch: number) => width - (high ? stretch : -stretch);

/** Sums over the runs that lie near a whole number of ticks. */
class Totals {
  width = 0;
  ticks = 0;
  /** For gaps and for pulses: how many there are, and by how much they are too long. */
  readonly counts = [0, 0];
  readonly excess = [0, 0];
}

/** Measures each run again, in the tick of those around it that were near a whole number of up to `trusted` ticks. */
function remeasure(train: Train, ticks: Float64Array, trusted: number, beat: Beat, totals: Totals): void {
  const { runs } = train;
  const { tick, stretch } = beat;
  // Plain arrays, since a typed one is slow to allocate, and these are made many times for each packet.
  const widthBefore = [0];
  const ticksBefore = [0];
  for (let at = 0; at < runs.length; at++) {
    const count = Math.round(ticks[at]!);
    const counts = count > 0 && count <= trusted && Math.abs(ticks[at]! - count) < 0.4 && !isCut(train, at);
    widthBefore[at + 1] = widthBefore[at]! + (counts ? unstretched(runs[at]!, stretch) : 0);
    ticksBefore[at + 1] = ticksBefore[at]! + (counts ? count : 0);
  }
  for (let at = 0; at < runs.length; at++) {
    const from = Math.max(at - NEIGHBOURS, 0);
    const to = Math.min(at + NEIGHBOURS + 1, runs.length);
    const local = (widthBefore[to]! - widthBefore[from]! + 2 * tick) / (ticksBefore[to]! - ticksBefore[from]! + 2);
    const width = unstretched(runs[at]!, stretch);
    const count = ticksBefore[at + 1]! - ticksBefore[at]!;
    ticks[at] = width / local;
    if (count === 0) continue;
    const kind = runs[at]!.high ? 1 : 0;
    totals.counts[kind]!++;
    totals.excess[kind]! += width - count * local;
  }
  totals.width += widthBefore[runs.length]!;
  totals.ticks += ticksBefore[runs.length]!;
}

function errorOf(trains: readonly Train[], ticks: readonly Float64Array[]): number {
  let [squares, judged, pauses] = [0, 0, 0];
  trains.forEach((train, index) => {
    ticks[index]!.forEach((value, at) => {
      if (isCut(train, at)) return;
      if (value > MOST_TICKS + 0.5) pauses++;
      else {
        squares += Math.min(Math.abs(value - Math.max(Math.round(value), 1)), 0.5) ** 2;
        judged++;
      }
    });
  });
  return judged > 1.5 * pauses ? Math.sqrt(squares / judged) : 0.5;
}

/** Refines a guess, trusting longer runs in each round. */
function refine(trains: readonly Train[], tick: number, stretch: number): Clock {
  const ticks = trains.map(({ runs }) => {
    const values = new Float64Array(runs.length);
    for (let at = 0; at < runs.length; at++) values[at] = unstretched(runs[at]!, stretch) / tick;
    return values;
  });
  for (const trusted of [2, 4, MOST_TICKS]) {
    const totals = new Totals();
    for (const [index, train] of trains.entries()) remeasure(train, ticks[index]!, trusted, { tick, stretch }, totals);
    if (totals.ticks > 0) tick = totals.width / totals.ticks;
    const { counts, excess } = totals;
    if (!counts.includes(0)) stretch += (excess[1]! / counts[1]! - excess[0]! / counts[0]!) / 2;
  }
  return { tick, ticks, error: Math.abs(stretch) < 0.6 * tick ? errorOf(trains, ticks) : 0.5 };
}

function shortestCommon(groups: readonly WidthCount[]): number {
  return Math.min(...groups.filter(({ count }) => count >= groups[0]!.count / 5).map(({ width }) => width));
}

/** Finds the beat. `tick` is its length, if the caller knows that. */
export function clockOf(trains: readonly Train[], widths: Widths, tick?: number): Clock | undefined {
  const [pulse, gap] = [shortestCommon(widths.pulses), shortestCommon(widths.gaps)];
  if (!Number.isFinite(pulse + gap)) return tick === undefined ? undefined : refine(trains, tick, 0);
  if (tick !== undefined) {
    const stretch = Math.round((pulse + gap) / tick) === 2 ? (pulse - gap) / 2 : 0;
    return refine(trains, tick, stretch);
  }
  // The shortest common pulse and gap are mostly one tick each, but a short packet may lack one of those.
  let best: Clock | undefined;
  for (const [high, low] of [
    [1, 1],
    [1, 2],
    [2, 1],
    [1, 3],
    [3, 1],
  ] as const) {
    const guess = (pulse + gap) / (high + low);
    const stretch = pulse - high * guess;
    if (best && Math.abs(stretch) > 0.25 * guess) continue;
    const clock = refine(trains, guess, stretch);
    if (!best || clock.error < 0.7 * best.error) best = clock;
    if (best.error < 0.05) break;
  }
  return best;
}
