import { isCut, isHigh, type Train } from "../keying/runs.js";
import { type Clock, missOfBeat } from "./clock.js";
import { type Code, ENDS_ROW, type Given } from "./fit.js";
import { isChange } from "./price.js";
import { longestInRow, MOST_SILENT_BITS } from "./zeros.js";

/**
 * In bits. A carrier that outlasts its last whole bit by more than this has begun another. Where a simulated one stops on
 * time, noise and fading move its end with a standard deviation of 0.08, and this is well over twice that.
 */
const BEGUN = 0.2;

/** In plain bits, pulses and gaps change about as often. If one kind does this many times as often, the other is steady. */
const LOPSIDED = 20;

/** Each change of phase in phase keying is a dip in the level or a blip in the frequency, always of one width. */
export function mayBePhaseKeyed(trains: readonly Train[]): boolean {
  let pulses = 0;
  let gaps = 0;
  for (const train of trains) {
    for (let at = 0; at < train.widths.length; at++) {
      if (!isChange(train, at)) continue;
      if (isHigh(train, at)) pulses++;
      else gaps++;
    }
  }
  return pulses > LOPSIDED * gaps || (trains[0]!.modulation === "fsk" && gaps > LOPSIDED * pulses);
}

/** Plain bits: on, or the higher tone, is 1. */
export function pcmCode(trains: readonly Train[], clock: Clock, given: Given): Code {
  const { tick } = clock;
  const limit = trains[0]!.modulation === "ook" ? MOST_SILENT_BITS : Infinity;
  const mostZeros = given.gap === undefined ? longestInRow(trains, clock, limit) : Math.floor(given.gap / tick);
  return {
    coding: "pcm",
    short: tick,
    long: tick,
    gap: given.gap ?? (mostZeros + 0.5) * tick,
    bitRate: 1 / tick,
    judge(train, index, misses) {
      const ticks = clock.ticks[index]!;
      for (let at = 0; at < ticks.length; at++) {
        misses[at] = !isHigh(train, at) && ticks[at]! >= mostZeros + 0.5 ? ENDS_ROW : missOfBeat(ticks[at]!);
      }
    },
    write(writer, { train, index, from, to }) {
      for (let at = from; at < to; at++) {
        const ticks = clock.ticks[index]![at]!;
        const count = Math.max(Math.round(ticks), 0);
        writer.add(isHigh(train, at), count);
        // A bit in whose middle the carrier is off is 0. Where the input ends instead, the bit is not known.
        if (isCut(train, at) && at > 0 && train.carrierStops && ticks - count > BEGUN) writer.add(false);
      }
    },
  };
}
