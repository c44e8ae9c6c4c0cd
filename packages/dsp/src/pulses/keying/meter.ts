import type { Memory } from "../search/memory.js";
import type { Span } from "../search/spans.js";
import type { Carrier } from "./carrier.js";
import { isHigh, type Train } from "./runs.js";

/** Of each kind of run, this many are measured, at this many samples in all. */
const ENOUGH = { runs: 16, samples: 256 };

/** The same angle, from -π to π. */
const wrapped = (angle: number) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/** The middle halves of some pulses or gaps, where their edges have settled, as places in the span. */
function middlesOf(trains: readonly Train[], high: boolean, { start }: Span): { from: number; count: number }[] {
  const middles = [];
  const every = Math.ceil(trains.reduce((sum, { widths }) => sum + widths.length, 0) / (2 * ENOUGH.runs));
  let seen = 0;
  for (const train of trains) {
    const { widths } = train;
    for (let at = 0, time = train.start - start; at < widths.length; time += widths[at++]!) {
      if (isHigh(train, at) !== high || widths[at]! <= 2 || seen++ % every !== 0) continue;
      middles.push({ from: Math.floor(time + widths[at]! / 4), count: Math.ceil(widths[at]! / 2) });
    }
  }
  return middles;
}

/** The mean power and frequency of the pulses, or of the gaps. */
function toneOf(
  trains: readonly Train[],
  high: boolean,
  span: Span,
  { kernel, sums }: Memory,
): { power: number; frequency: number } {
  const { samples } = span;
  const middles = middlesOf(trains, high, span);
  const each = Math.ceil(ENOUGH.samples / middles.length);
  const longest = middles.reduce((most, { count }) => Math.max(most, count), 0);
  let power = NaN;
  let frequency = 0;
  // The turn over many samples is the more exact, and the turn over fewer tells how many whole circles it has.
  for (let lag = 1; lag === 1 || (lag < longest && lag <= 64); lag *= 8) {
    sums.fill(0);
    for (let at = 0; at < middles.length; at++) {
      const { from, count } = middles[at]!;
      if (lag < count) kernel.addTurns(samples.byteOffset + 8 * from, count, each, lag, sums.byteOffset);
    }
    if (lag === 1) power = sums[0]! / (each * middles.length);
    frequency += wrapped(Math.atan2(sums[2]!, sums[1]!) - lag * frequency) / lag;
  }
  return { power, frequency };
}

/** Measures the carrier of a packet in the samples that it was read from. */
export function carrierOf(trains: readonly Train[], span: Span, memory: Memory): Carrier {
  const { modulation } = trains[0]!;
  const pulses = toneOf(trains, true, span, memory);
  if (modulation === "ook") {
    const noise = span.noise || toneOf(trains, false, span, memory).power;
    return { modulation, power: pulses.power - noise, noise, frequency: wrapped(pulses.frequency), shift: NaN };
  }
  const gaps = toneOf(trains, false, span, memory);
  // The pulses have the higher tone, which may be more than half the band above the other.
  const shift = wrapped(pulses.frequency - gaps.frequency - Math.PI / 2) + Math.PI / 2;
  const power = (pulses.power + gaps.power) / 2 - span.noise;
  return { modulation, power, noise: span.noise || NaN, frequency: wrapped(gaps.frequency + shift / 2), shift };
}
