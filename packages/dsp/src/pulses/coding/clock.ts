import { type Train, wholeRuns } from "../keying/runs.js";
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

/** Refines a tick and a stretch (what pulses gain and gaps lose), trusting longer runs in each round. */
function refine(trains: readonly Train[], tick: number, stretch: number): Clock {
  const ticks = trains.map(({ runs }) => {
    return Float64Array.from(runs.map(({ high, width }) => (width - (high ? stretch : -stretch)) / tick));
  });
  for (const trusted of [2, 4, MOST_TICKS]) {
    let [allWidths, allTicks] = [0, 0];
    const excess = { high: 0, low: 0, highs: 0, lows: 0 };
    trains.forEach((train, index) => {
      const { runs } = train;
      const measured = ticks[index]!;
      const widthBefore = new Float64Array(runs.length + 1);
      const ticksBefore = new Float64Array(runs.length + 1);
      const counts = measured.map((value, at) => {
        const count = Math.round(value);
        return count <= trusted && Math.abs(value - count) < 0.4 && !isCut(train, at) ? count : 0;
      });
      const plain = (at: number) => runs[at]!.width - (runs[at]!.high ? stretch : -stretch);
      for (let at = 0; at < runs.length; at++) {
        widthBefore[at + 1] = widthBefore[at]! + (counts[at]! > 0 ? plain(at) : 0);
        ticksBefore[at + 1] = ticksBefore[at]! + counts[at]!;
      }
      for (let at = 0; at < runs.length; at++) {
        const from = Math.max(at - NEIGHBOURS, 0);
        const to = Math.min(at + NEIGHBOURS + 1, runs.length);
        const local = (widthBefore[to]! - widthBefore[from]! + 2 * tick) / (ticksBefore[to]! - ticksBefore[from]! + 2);
        measured[at] = plain(at) / local;
        if (!(counts[at]! > 0)) continue;
        const over = plain(at) - counts[at]! * local;
        if (runs[at]!.high) [excess.high, excess.highs] = [excess.high + over, excess.highs + 1];
        else [excess.low, excess.lows] = [excess.low + over, excess.lows + 1];
      }
      allWidths += widthBefore[runs.length]!;
      allTicks += ticksBefore[runs.length]!;
    });
    if (allTicks > 0) tick = allWidths / allTicks;
    if (excess.highs > 0 && excess.lows > 0) stretch += (excess.high / excess.highs - excess.low / excess.lows) / 2;
  }

  let [squares, count] = [0, 0];
  trains.forEach((train, index) => {
    ticks[index]!.forEach((value, at) => {
      if (value > MOST_TICKS + 0.5 || isCut(train, at)) return;
      squares += Math.min(Math.abs(value - Math.max(Math.round(value), 1)), 0.5) ** 2;
      count++;
    });
  });
  const judged = trains.reduce((sum, train) => sum + wholeRuns(train).length, 0);
  const isPlausible = count > 0.6 * judged && Math.abs(stretch) < 0.6 * tick;
  return { tick, ticks, error: isPlausible ? Math.sqrt(squares / count) : 0.5 };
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
