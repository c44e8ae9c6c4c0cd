import { countRuns, endOf, FEWEST_RUNS, type Train } from "./keying/runs.js";
import type { Settings } from "./options.js";
import { type Measured, measure } from "./read-span.js";

/** A span is parted into at most two to this power. */
const MOST_DEPTH = 3;

/** The trains before and after the longest silence, and its length. */
function atLongestSilence({ modulation, trains }: Measured): { sides: Train[][]; silence: number } {
  let [place, silence] = [0, 0];
  if (modulation === "fsk") {
    for (let at = 1; at < trains.length; at++) {
      const width = trains[at]!.runs[0]!.start - endOf(trains[at - 1]!.runs.at(-1)!);
      if (width > silence) [place, silence] = [at, width];
    }
    return { sides: [trains.slice(0, place), trains.slice(place)], silence };
  }
  const { runs, openStart, openEnd } = trains[0]!;
  runs.forEach(({ high, width }, at) => {
    if (!high && width > silence) [place, silence] = [at, width];
  });
  const before = { runs: runs.slice(0, place), openStart, openEnd: false };
  return { sides: [[before], [{ runs: runs.slice(place + 1), openStart: false, openEnd }]], silence };
}

/** Two devices may send one after the other, as loud and on one frequency. Only their timings tell them apart. */
export function byDevice(whole: Measured, settings: Settings, depth = 0): Measured[] {
  const score = whole.fit?.score ?? 0;
  if (depth === MOST_DEPTH || score > 0.9) return [whole];
  const { sides, silence } = atLongestSilence(whole);
  const usual = Math.max(whole.widths.gaps[0]?.width ?? 0, whole.widths.pulses[0]?.width ?? 0);
  if (silence < 8 * usual || sides.some((side) => countRuns(side) < 3 * FEWEST_RUNS)) return [whole];

  const parts = sides.flatMap((side) => byDevice(measure(whole.modulation, side, settings), settings, depth + 1));
  const first = parts[0]!.fit;
  const differs = ({ fit }: Measured) =>
    fit?.coding !== first?.coding || (fit && first && Math.abs(Math.log(fit.short / first.short)) > 0.2);
  const allRead = parts.every(({ fit }) => fit?.score);
  return (whole.fit ? allRead && parts.some(differs) : parts.some(({ fit }) => fit)) ? parts : [whole];
}
