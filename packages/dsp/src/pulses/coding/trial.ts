import { partOf, type Train } from "../keying/runs.js";

const EXCERPT_RUNS = 96;
/** Where they start, as shares of the train. One may fall on a preamble or on another sender, but seldom all. */
const PLACES = [0.15, 0.5, 0.8];

/** Excerpts of the longest train, on which to try a guess. Trains that are short enough are returned as they are. */
export function trialOf(trains: readonly Train[]): readonly Train[] {
  const longest = trains.reduce((a, b) => (b.widths.length > a.widths.length ? b : a));
  const count = longest.widths.length;
  if (count < 2 * PLACES.length * EXCERPT_RUNS) return trains;
  return PLACES.map((share) => Math.floor(share * count)).map((from) => partOf(longest, from, from + EXCERPT_RUNS));
}
