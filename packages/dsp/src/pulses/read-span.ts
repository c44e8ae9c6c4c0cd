import { chooseCoding } from "./coding/choose.js";
import type { Fit } from "./coding/fit.js";
import { type Widths, widthsOf } from "./coding/widths.js";
import { fskTrains } from "./keying/fsk.js";
import { type Channel, narrowed } from "./keying/narrow.js";
import { ookTrain, readEnvelope } from "./keying/ook.js";
import { countRuns, FEWEST_RUNS, shortestWidth, type Train } from "./keying/runs.js";
import type { Modulation, Settings } from "./options.js";
import type { Memory } from "./search/memory.js";
import type { Span } from "./search/spans.js";

/** A packet as it was measured, in samples. */
export interface Measured {
  readonly modulation: Modulation;
  readonly trains: readonly Train[];
  readonly widths: Widths;
  readonly fit: Fit | undefined;
}

/** Without a coding to vouch for them, runs must stand out this clearly to be a packet. */
const UNMISTAKABLE = 3;
/** Runs of fewer samples than this are clicks, or noise. */
const LEAST_WIDTH = 1.8;
/** A channel has blurred runs that have fewer of its samples than this. */
const SHARP_WIDTH = 6;

export function measure(modulation: Modulation, trains: readonly Train[], settings: Settings): Measured {
  const widths = widthsOf(trains);
  return { modulation, trains, widths, fit: chooseCoding(trains, widths, settings, modulation === "ook") };
}

function readChannel(channel: Channel, memory: Memory, settings: Settings): Measured | undefined {
  const packetOf = (modulation: Modulation, trains: readonly Train[], clarity: number) => {
    if (countRuns(trains) < FEWEST_RUNS || shortestWidth(trains) < LEAST_WIDTH * channel.step) return undefined;
    const measured = measure(modulation, trains, settings);
    return clarity >= UNMISTAKABLE || (measured.fit?.score ?? 0) > 0 ? measured : undefined;
  };

  const envelope = readEnvelope(channel, memory);
  const ook =
    envelope && settings.modulation !== "fsk"
      ? packetOf("ook", [ookTrain(envelope.runs, channel)], envelope.clarity)
      : undefined;
  // Repeats of an FSK packet are pulses too, but they carry no code of these kinds.
  if (settings.modulation === "ook" || (ook?.fit && ook.fit.coding !== "pcm" && ook.fit.score > 0.9)) return ook;

  const steady = { high: true, start: 0, width: channel.samples.length / 2 - channel.tail };
  const trains = fskTrains(envelope?.runs ?? [steady], channel, memory);
  if (ook && countRuns(trains) < 3 * countRuns(ook.trains)) return ook;
  // Clipping can give each pulse a few cycles of quick ripple.
  if (ook?.fit?.score && countRuns(trains) < 24 * trains.length && shortestWidth(trains) < 2 * SHARP_WIDTH) return ook;
  const clarity = trains.reduce((most, train) => Math.max(most, train.clarity), 0);
  const fsk = packetOf("fsk", trains, clarity);
  return fsk && (fsk.fit?.score || !ook?.fit?.score) ? fsk : ook;
}

/** Reads the narrowest channel, which has the least noise, and wider ones if that has blurred or lost the signal. */
export function readSpan(span: Span, memory: Memory, settings: Settings): Measured | undefined {
  let best: Measured | undefined;
  for (const channel of narrowed(span, memory).reverse()) {
    const measured = readChannel(channel, memory, settings);
    if (!measured) continue;
    const score = measured.fit?.score ?? 0;
    if (!best || (score > 0 && score > (best.fit?.score ?? 0) - 0.02)) best = measured;
    if (shortestWidth(measured.trains) >= (score > 0 ? 1 : 4) * SHARP_WIDTH * channel.step) break;
  }
  return best;
}
