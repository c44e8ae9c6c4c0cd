import { countRuns, sliceOf, type Train } from "../keying/runs.js";
import { isChange } from "./price.js";

/** An excerpt has about a row's worth of changes. A preamble has none, and so takes up no excerpt. */
const CHANGES = 32;
/** Where the excerpts start, as shares of the changes. One may fall on damage, but seldom all. */
const PLACES = [0.05, 0.35, 0.65];

/** Excerpts on which to try each code, which takes less time than the whole. A short packet is returned as it is. */
export function trialOf(trains: readonly Train[]): readonly Train[] {
  const changes = new Int32Array(countRuns(trains));
  let count = 0;
  let place = 0;
  for (const train of trains) {
    for (let at = 0; at < train.widths.length; at++, place++) if (isChange(train, at)) changes[count++] = place;
  }
  if (count <= (PLACES.length + 1) * CHANGES) return trains;
  return PLACES.flatMap((share) => {
    const first = Math.floor(share * count);
    return sliceOf(trains, changes[first]!, changes[first + CHANGES]!);
  });
}
