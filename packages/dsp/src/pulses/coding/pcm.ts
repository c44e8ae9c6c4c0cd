import { countRuns, isCut, isHigh, type Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";
import type { Fit, Given } from "./fit.js";
import { rowsOf } from "./rows.js";

/** With the carrier off for more bits than this, the row has ended. */
const MOST_ZEROS = 40;
/** A shorter gap is never taken for the pause between repeats. */
const LEAST_PAUSE = 6;
const SHORTEST_REPEAT = 16;
/** In bits. A transmitter that wakes may send a blip no wider than this. */
const RUNT = 0.3;
/**
 * In bits. A carrier that outlasts its last whole bit by more than this has begun another. Where a simulated one stops on
 * time, noise and fading move its end with a standard deviation of 0.08, and this is three of those.
 */
const BEGUN = 0.25;

function rowsAt(trains: readonly Train[], clock: Clock, mostZeros: number): string[] {
  return rowsOf(trains, (writer, train, at, index) => {
    const ticks = clock.ticks[index]![at]!;
    // Taking the stretch out of a run that is cut may leave less than nothing.
    const count = Math.max(Math.round(ticks), 0);
    const high = isHigh(train, at);
    if (!high && count > mostZeros) writer.endRow();
    else if (!isCut(train, at)) writer.add(high, ticks > RUNT ? Math.max(count, 1) : 0);
    else {
      writer.add(high, count);
      // A bit in whose middle the carrier is off is 0. Where the input ends instead, the bit is not known.
      if (at > 0 && train.carrierStops && ticks - count > BEGUN) writer.add(false);
    }
  });
}

/** Nothing marks the end of a row of plain bits. So a long gap is a pause if the rows between such gaps repeat. */
function mostZerosOf(trains: readonly Train[], clock: Clock, limit: number): number {
  const gaps = new Set<number>();
  clock.ticks.forEach((ticks, index) => {
    for (let at = trains[index]!.startsHigh ? 1 : 0; at < ticks.length; at += 2) gaps.add(Math.round(ticks[at]!));
  });
  const counts = [...gaps].sort((a, b) => b - a);
  const inside = counts.filter((count) => count <= limit);
  const repeats = (mostZeros: number) => {
    const rows = rowsAt(trains, clock, mostZeros);
    const middle = rows[rows.length >> 1] ?? "";
    // The first and the last may be cut short.
    const alike = rows.filter((row) => row === middle).length;
    return middle.length >= SHORTEST_REPEAT && alike >= Math.max(2, rows.length - 2) ? alike : 0;
  };
  let best = { mostZeros: (inside[0] ?? 0) + 1 + Math.floor((inside[0] ?? 0) / 8), alike: -1 };
  for (const [index, count] of inside.slice(0, 4).entries()) {
    const below = inside[index + 1] ?? 0;
    if (count < LEAST_PAUSE || count < 1.3 * below) continue;
    if (best.alike < 0) best.alike = repeats(best.mostZeros);
    const mostZeros = Math.min(below + 1 + Math.floor(below / 8), count - 1);
    const alike = repeats(mostZeros);
    if (alike > best.alike && best.alike === 0) best = { mostZeros, alike };
  }
  return best.mostZeros;
}

/** Plain bits: on, or the higher tone, is 1. `silent` says that a 0 is sent as silence. */
export function fitPcm(trains: readonly Train[], clock: Clock, given: Given, silent: boolean): Fit {
  const { tick, ticks, error } = clock;
  const mostZeros =
    given.gap === undefined ? mostZerosOf(trains, clock, silent ? MOST_ZEROS : Infinity) : Math.floor(given.gap / tick);
  // The fewer the runs, the closer they must be to the beat, since some beat fits any few.
  const allowed = Math.min(0.05 + 0.004 * countRuns(trains), 0.17);
  // Runs that are all alike could be any coding.
  const varies = trains.some((train, index) =>
    ticks[index]!.some((value, at, all) => {
      const count = Math.round(value);
      return (
        at > 1 && count <= mostZeros && count !== Math.round(all[at - 2]!) && !isCut(train, at) && !isCut(train, at - 2)
      );
    }),
  );
  const score = varies && error < allowed ? 1 - error : 0;
  const gap = given.gap ?? (mostZeros + 0.5) * tick;
  return { coding: "pcm", score, short: tick, long: tick, gap, rows: () => rowsAt(trains, clock, mostZeros) };
}
