import type { Train } from "../keying/runs.js";
import type { Clock } from "./clock.js";

/** With the carrier off for more bits than this, the row has ended. */
export const MOST_SILENT_BITS = 40;
/** Pauses may differ a little, but each is this many times as long as any gap within a row. */
const PAUSE_RATIO = 1.3;
/** Rows of fewer runs may be alike by chance. */
const SHORTEST_REPEAT = 8;

/** The most whole ticks in any gap that has no more than `limit`. */
function longestUpTo(trains: readonly Train[], { ticks }: Clock, limit: number): number {
  let longest = 0;
  for (let index = 0; index < ticks.length; index++) {
    const values = ticks[index]!;
    for (let at = trains[index]!.startsHigh ? 1 : 0; at < values.length; at += 2) {
      const count = Math.floor(values[at]! + 0.5);
      if (count > longest && count <= limit) longest = count;
    }
  }
  return longest;
}

function isAlike(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (Math.floor(a[at]! + 0.5) !== Math.floor(b[at]! + 0.5)) return false;
  return true;
}

/** Whether the rows repeat if gaps of over `most` ticks end them. The first and the last may be cut short. */
function repeatsAt(trains: readonly Train[], clock: Clock, most: number): boolean {
  const rows: Float64Array[] = [];
  for (let index = 0; index < trains.length; index++) {
    const ticks = clock.ticks[index]!;
    let from = 0;
    for (let to = trains[index]!.startsHigh ? 1 : 0; to < ticks.length; to += 2) {
      if (ticks[to]! < most + 0.5) continue;
      rows.push(ticks.subarray(from, to));
      from = to + 1;
    }
    rows.push(ticks.subarray(from));
  }
  const middle = rows[rows.length >> 1]!;
  let alike = 0;
  for (let at = 0; at < rows.length; at++) {
    if (isAlike(rows[at]!, middle)) alike++;
    else if (at > 0 && at < rows.length - 1) return false;
  }
  return alike > 1 && middle.length >= SHORTEST_REPEAT;
}

/**
 * The most ticks that a gap within a row may have, up to `limit`. Nothing marks the end of a row of plain bits, so a long
 * gap is a pause if the rows between such gaps repeat.
 */
export function longestInRow(trains: readonly Train[], clock: Clock, limit: number): number {
  const longest = longestUpTo(trains, clock, limit);
  const belowPauses = longestUpTo(trains, clock, longest / PAUSE_RATIO);
  const hasPauses = repeatsAt(trains, clock, belowPauses);
  // The sender's next message may have one more zero.
  return hasPauses ? Math.min(belowPauses + 1, longest - 1) : longest + 1;
}
