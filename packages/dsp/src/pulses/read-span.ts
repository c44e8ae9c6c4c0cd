import { chooseCoding } from "./coding/choose.js";
import type { Measured } from "./coding/measured.js";
import { widthsOf } from "./coding/widths.js";
import type { Carrier, Modulation } from "./keying/carrier.js";
import { fskTrains } from "./keying/fsk.js";
import { type Channel, narrowed } from "./keying/narrow.js";
import { ookTrain, readEnvelope } from "./keying/ook.js";
import { countRuns, FEWEST_RUNS, shortestWidth, type Train } from "./keying/runs.js";
import type { Quality } from "./keying/trace.js";
import type { Settings } from "./options.js";
import type { Memory } from "./search/memory.js";
import type { Span } from "./search/spans.js";

/** Without a coding to vouch for them, runs must stand out this clearly to be a packet. */
const UNMISTAKABLE = 3;
/** Runs of fewer samples than this are clicks, or noise. */
const LEAST_WIDTH = 1.8;
/** A channel has blurred runs that have fewer of its samples than this. */
const SHARP_WIDTH = 6;

export function measure(carrier: Carrier, trains: readonly Train[], settings: Settings): Measured {
  const { modulation, level, shift } = carrier;
  const widths = widthsOf(trains);
  return {
    modulation,
    level,
    shift,
    trains,
    widths,
    fit: chooseCoding(trains, widths, settings, modulation === "ook"),
  };
}

/** Repeats of an FSK packet are pulses too, and may pass for PCM, but they are few or all as long. */
function carriesData({ fit, widths }: Measured): boolean {
  if (fit?.coding !== "pcm") return (fit?.score ?? 0) > 0.9;
  return fit.score > 0 && (widths.pulses[1]?.count ?? 0) >= 4 && widths.gaps.length > 1;
}

/** A few clicks, or a burst of noise, can pass for plain bits. The rougher their beat, the more runs it takes to tell. */
const mayBeChance = ({ fit, trains }: Measured): boolean =>
  fit?.coding === "pcm" && fit.score > 0 && countRuns(trains) < 12 + 200 * (1 - fit.score);

type Candidate = Measured & Pick<Quality, "isSmeared">;

function readChannel(channel: Channel, memory: Memory, settings: Settings): Candidate | undefined {
  const envelope = readEnvelope(channel, memory);
  const packetOf = (modulation: Modulation, trains: readonly Train[], quality: Quality, shift = NaN) => {
    if (countRuns(trains) < FEWEST_RUNS || shortestWidth(trains) < LEAST_WIDTH * channel.step) return undefined;
    const { clarity, isSmeared } = quality;
    const found = { ...measure({ modulation, level: envelope?.high ?? NaN, shift }, trains, settings), isSmeared };
    const isClear = clarity >= UNMISTAKABLE && !isSmeared;
    if (!isClear && mayBeChance(found)) return undefined;
    return isClear || found.fit?.score ? found : undefined;
  };

  const mayBeOok = envelope && settings.modulation !== "fsk";
  const ook = mayBeOok ? packetOf("ook", [ookTrain(envelope.runs, channel)], envelope) : undefined;
  if (settings.modulation === "ook" || (ook && carriesData(ook))) return ook;

  const bursts = fskTrains(envelope, channel, memory);
  const trains = bursts.map(({ train }) => train);
  if (trains.length === 0 || (ook && countRuns(trains) < 3 * countRuns(ook.trains))) return ook;
  const longest = bursts.reduce((a, b) => (b.train.widths.length > a.train.widths.length ? b : a));
  // Clipping can give each pulse a quick ripple, which is faint or lasts only a few cycles.
  const isSlight = longest.clarity < UNMISTAKABLE || countRuns(trains) < 24 * trains.length;
  if (ook?.fit?.score && isSlight && shortestWidth(trains) < 2 * SHARP_WIDTH) return ook;
  const fsk = packetOf("fsk", trains, longest, longest.shift);
  return fsk && (fsk.fit?.score || !ook?.fit?.score) ? fsk : ook;
}

/** Reads the narrowest channel, which has the least noise, and wider ones if that has blurred or lost the signal. */
export function readSpan(span: Span, memory: Memory, settings: Settings): Measured | undefined {
  let best: Candidate | undefined;
  let isBestSharp = false;
  for (const channel of narrowed(span, memory).reverse()) {
    const found = readChannel(channel, memory, settings);
    if (!found) continue;
    const score = found.fit?.score ?? 0;
    const isSharp = shortestWidth(found.trains) >= (score > 0 ? 1 : 4) * SHARP_WIDTH * channel.step;
    // A wider channel has more noise, so it must do clearly better unless it cures a blur.
    const cures = found.isSmeared === best?.isSmeared ? !isBestSharp : !found.isSmeared;
    if (!best || (score > 0 && score > (best.fit?.score ?? 0) + (cures ? -0.02 : 0.05))) {
      best = found;
      isBestSharp = isSharp;
    }
    if (isSharp && !found.isSmeared) break;
  }
  return best;
}
