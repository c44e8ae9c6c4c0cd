// The receiver's filters, as Kaiser-windowed sincs. Frequencies are in cycles a sample, and times in samples.

import { BETA, kaiser, scaledToSum, sinc } from "../filters/filter-design.js";

/** A filter for pairs. Its taps are in the order of the inputs that they weigh, oldest first. */
export interface Taps {
  readonly first: readonly number[];
  /** For the second value of each pair, if they differ. */
  readonly second?: readonly number[];
  /** How many of the taps weigh inputs that come after the output's own instant. */
  readonly ahead: number;
}

/** Half the length of a window for 75 dB, times the width of its transition band. */
const REACH = 2.35;
/** After this many time constants, the de-emphasis has fallen by 78 dB. */
const DECAYS = 9;
const STEPS_PER_DECAY = 32;

/** The response to an impulse, at any time, of a filter that is 6 dB down at `cutoff`. */
function impulseResponse(cutoff: number, reach: number): (time: number) => number {
  return (time) => (Math.abs(time) > reach ? 0 : sinc(2 * cutoff * time) * kaiser(time / reach, BETA));
}

/** From the age of the oldest input to that of the newest, which lies in the future. */
const ages = (behind: number, ahead: number) => Array.from({ length: behind + ahead + 1 }, (_, tap) => behind - tap);

/** Passes up to `pass` and stops from `stop`. If the band ends before that, it passes everything. */
export function lowPass(pass: number, stop: number): Taps {
  if (pass + stop >= 1) return { first: [1], ahead: 0 };
  const ahead = Math.ceil(REACH / (stop - pass));
  return { first: scaledToSum(ages(ahead, ahead).map(impulseResponse((pass + stop) / 2, ahead)), 1), ahead };
}

/**
 * `lowPass`, followed by a resistor and a capacitor. Their decay is summed in fine steps, since a recursive filter at
 * an audio rate would be decibels out at the top of the band.
 */
export function deemphasised(pass: number, stop: number, timeConstant: number): Taps {
  const ahead = Math.ceil(REACH / (stop - pass));
  const response = impulseResponse(Math.min((pass + stop) / 2, 0.5), ahead);
  const decays = Array.from({ length: DECAYS * STEPS_PER_DECAY }, (_, step) => (step + 0.5) / STEPS_PER_DECAY);
  const taps = ages(ahead + Math.ceil(DECAYS * timeConstant), ahead).map((age) =>
    decays.reduce((sum, decay) => sum + Math.exp(-decay) * response(age - decay * timeConstant), 0),
  );
  return { first: scaledToSum(taps, 1), ahead };
}

/**
 * Filters I and Q so that their sum is the upper sideband and their difference the lower. It is 6 dB down at `low` and
 * `high`, in transition bands of the given width.
 */
export function sidebands(low: number, high: number, transition: number): Required<Taps> {
  const ahead = Math.ceil(REACH / transition);
  const times = ages(ahead, ahead);
  const shape = scaledToSum(times.map(impulseResponse((high - low) / 2, ahead)), 1);
  const angles = times.map((time) => Math.PI * (low + high) * time);
  return {
    first: shape.map((tap, index) => tap * Math.cos(angles[index]!)),
    second: shape.map((tap, index) => -tap * Math.sin(angles[index]!)),
    ahead,
  };
}
