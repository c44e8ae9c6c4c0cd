import type { Measured } from "./coding/measured.js";
import { countRuns, endOf, FEWEST_RUNS, partOf, type Train } from "./keying/runs.js";
import type { Settings } from "./options.js";
import { measure } from "./read-span.js";

/** A span is parted into at most two to this power. */
const MOST_DEPTH = 3;

/** The trains before and after the longest silence, and its length. */
function atLongestSilence({ modulation, trains }: Measured): { sides: Train[][]; silence: number } {
  let [place, silence] = [0, 0];
  if (modulation === "fsk") {
    for (let at = 1; at < trains.length; at++) {
      const width = trains[at]!.start - endOf(trains[at - 1]!);
      if (width > silence) [place, silence] = [at, width];
    }
    return { sides: [trains.slice(0, place), trains.slice(place)], silence };
  }
  const train = trains[0]!;
  const { widths } = train;
  for (let at = 1; at < widths.length; at += 2) if (widths[at]! > silence) [place, silence] = [at, widths[at]!];
  return { sides: [[partOf(train, 0, place)], [partOf(train, place + 1, widths.length)]], silence };
}

/** Two devices may send one after the other, as loud and on one frequency. Only their timings tell them apart. */
export function byDevice(whole: Measured, settings: Settings, depth = 0): Measured[] {
  const score = whole.fit?.score ?? 0;
  if (depth === MOST_DEPTH || score > 0.9) return [whole];
  const { sides, silence } = atLongestSilence(whole);
  const usual = Math.max(whole.widths.gaps[0]?.width ?? 0, whole.widths.pulses[0]?.width ?? 0);
  if (silence < 8 * usual || sides.some((side) => countRuns(side) < 3 * FEWEST_RUNS)) return [whole];

  const parts = sides.flatMap((side) => byDevice(measure(whole, side, settings), settings, depth + 1));
  const first = parts[0]!.fit;
  const differs = ({ fit }: Measured) =>
    fit?.coding !== first?.coding || (fit && first && Math.abs(Math.log(fit.short / first.short)) > 0.2);
  const allRead = parts.every(({ fit }) => fit?.score);
  return (whole.fit ? allRead && parts.some(differs) : parts.some(({ fit }) => fit)) ? parts : [whole];
}
