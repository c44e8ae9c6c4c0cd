import type { Train } from "../keying/runs.js";
import { clockOf } from "./clock.js";
import { bestOf, CERTAIN, type Coding, type Fit, type Given } from "./fit.js";
import { fitManchester } from "./manchester.js";
import { fitPcm } from "./pcm.js";
import { fitPpm } from "./ppm.js";
import { fitPwm } from "./pwm.js";
import { trialOf } from "./trial.js";
import type { WidthCount, Widths } from "./widths.js";

/** The other codings can mostly be read as PCM too. One wins over PCM at the first score, and alone at the second. */
const CONVINCING = 0.85;
const PLAUSIBLE = 0.65;
/** A coding that explains less of the excerpts of a long packet is not tried on the whole. */
const PROMISING = 0.3;

function areAlike([usual, ...others]: readonly WidthCount[]): boolean {
  if (!usual) return false;
  const unlike = others.filter(({ width }) => Math.max(width / usual.width, usual.width / width) > 1.6);
  return unlike.reduce((sum, { count }) => sum + count, 0) < 0.02 * usual.count;
}

/** The coding that explains the trains, or the best reading in the one asked for. Undefined if none will do. */
export function chooseCoding(
  trains: readonly Train[],
  widths: Widths,
  given: Given & { readonly coding?: Coding | undefined },
  silentGaps: boolean,
): Fit | undefined {
  const { coding } = given;
  if (coding === "pwm") return fitPwm(trains, widths, given);
  if (coding === "ppm") return fitPpm(trains, widths, given);
  const likelierFirst = areAlike(widths.pulses) ? [fitPpm, fitPwm] : [fitPwm, fitPpm];
  const trial = trialOf(trains);
  const tried = (fit: typeof fitPpm) =>
    trial === trains || (fit(trial, widths, given)?.score ?? 0) >= PROMISING ? fit(trains, widths, given) : undefined;
  const simple = coding ? undefined : bestOf(likelierFirst, tried);
  if (simple && simple.score >= CERTAIN) return simple;

  const clock = clockOf(trains, widths, given.short);
  if (clock && coding === "pcm") return fitPcm(trains, clock, given, silentGaps);
  const manchester = clock && fitManchester(trains, clock, given);
  if (coding) return manchester;
  const best = bestOf([simple, manchester], (fit) => fit);
  if (best && best.score >= CONVINCING) return best;
  const pcm = clock && fitPcm(trains, clock, given, silentGaps);
  // Each change of phase in phase keying is a dip in the level and a blip in the frequency, always of one width.
  const { pulses, gaps } = widths;
  const isPhaseKeyed = (areAlike(gaps) && pulses.length > 4) || (!silentGaps && areAlike(pulses) && gaps.length > 4);
  if (pcm && pcm.score > 0 && !isPhaseKeyed) return pcm;
  return best && best.score >= PLAUSIBLE ? best : undefined;
}
