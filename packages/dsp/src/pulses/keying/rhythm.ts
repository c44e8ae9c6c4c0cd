import { roomToSort, sort } from "./sort.js";

/** Fewer runs keep to some beat by chance. */
const FEWEST_RUNS = 16;
/** In units: how near a run must be to the beat, and the longest that is no pause. */
const NEAR = 0.22;
const LONGEST = 5.5;
/** Runs of one unit differ by less than this ratio, and those of two are well above it. */
const SAME_COUNT = 1.4;
/** So many of the runs must be near the beat, where about half of those of noise are, and so many longer than a unit. */
const SHARES = { near: 0.75, longer: 0.1 };

/** The usual width of the shortest of every second run, starting with the first or the second. */
function shortestOf(edges: Float64Array, first: number): number {
  const widths = roomToSort((edges.length - first) >> 1);
  for (let at = 0; at < widths.length; at++) widths[at] = edges[first + 2 * at + 1]! - edges[first + 2 * at]!;
  const limit = SAME_COUNT * sort(widths)[widths.length >> 3]!;
  let count = 0;
  while (widths[count]! <= limit) count++;
  return widths[count >> 1]!;
}

/**
 * Rounded edges, as in Gaussian FSK, can leave a trace without two clear levels. Its edges still keep to a beat, which
 * those of noise do not. Runs that are all alike, as of a tone or of ripple, are no rhythm. Returns the shortest
 * common run.
 */
export function rhythmOf(edges: Float64Array): number | undefined {
  const count = edges.length - 1;
  if (count < FEWEST_RUNS) return undefined;
  const even = shortestOf(edges, 0);
  const unit = (even + shortestOf(edges, 1)) / 2;
  let judged = 0;
  let near = 0;
  let longer = 0;
  for (let at = 0; at < count; at++) {
    const units = (edges[at + 1]! - edges[at]! - (at % 2 === 0 ? even - unit : unit - even)) / unit;
    if (units > LONGEST) continue;
    judged++;
    const whole = Math.max(Math.floor(units + 0.5), 1);
    if (Math.abs(units - whole) > NEAR) continue;
    near++;
    if (whole > 1) longer++;
  }
  const isTelling = judged >= FEWEST_RUNS && near >= SHARES.near * judged && longer >= SHARES.longer * judged;
  return isTelling ? unit : undefined;
}
