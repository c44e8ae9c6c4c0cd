import { type Measured, measured } from "./coding/measured.js";
import { readTones } from "./keying/fsk.js";
import { carrierOf } from "./keying/meter.js";
import { type Channel, Narrower } from "./keying/narrow.js";
import { ookTrain, readEnvelope } from "./keying/ook.js";
import { countRuns, shortestWidth, Train } from "./keying/runs.js";
import type { Quality } from "./keying/trace.js";
import type { Settings } from "./options.js";
import { type Part, partsOf } from "./parts.js";
import type { Memory } from "./search/memory.js";
import type { Silence } from "./search/silence.js";
import type { Span } from "./search/spans.js";

/** Without a proven coding to vouch for them, runs must stand out this clearly to be a packet. */
const UNMISTAKABLE = 3;
/** In a channel's samples. Noise makes runs of up to the first width, and those under the second may be blurred. */
const NOISE_WIDTH = 3;
const SHARP_WIDTH = 6;
/** Each burst of FSK is a pulse too. It has at least this many times as many runs within it. */
const TONES_PER_RUN = 3;

/** What one channel gives in one modulation. */
interface Attempt {
  readonly parts: readonly Part[];
  /** How many runs lie in rows that are free of doubt. */
  readonly soundRuns: number;
  /** Each part has a proven coding, and no damage. */
  readonly isWhole: boolean;
  /** The channel cannot have hidden shorter runs, so a wider one would only add noise. */
  readonly isSharp: boolean;
}

/** The first, unless the second is better. */
function better(first: Attempt | undefined, second: Attempt | undefined): Attempt | undefined {
  return !first || (second && second.soundRuns > first.soundRuns) ? second : first;
}

const inverted = (train: Train) =>
  new Train("fsk", { ...train, startsHigh: !train.startsHigh }, true, true, train.carrierStops);

/** Reads the spans of one input. */
export class SpanReader {
  constructor(
    private readonly silence: Silence,
    private readonly settings: Settings,
  ) {}

  /**
   * Reads the narrowest channel that does the signal no harm. If that leaves a doubt, it tries the wider ones, which blur
   * less, and then narrower ones, in which noise and clicks are weaker.
   */
  read(span: Span, memory: Memory): Measured[] {
    const narrower = new Narrower(span, memory);
    narrower.narrowSafely();
    let best = undefined as Attempt | undefined;
    const tried = (channel: Channel) => {
      const found = this.#readChannel(channel, span, memory);
      best = better(best, found);
      return found;
    };
    for (const channel of narrower.channels.toReversed()) if (tried(channel)?.isSharp || best?.isWhole) break;
    while (!best?.isWhole) {
      const channel = narrower.narrow();
      if (!channel || tried(channel)?.isSharp === false) break;
    }
    return (best?.parts ?? []).map((part) => measured(part, carrierOf(part.trains, span, memory)));
  }

  #readChannel(channel: Channel, span: Span, memory: Memory): Attempt | undefined {
    const { modulation } = this.settings;
    const envelope = readEnvelope(channel, memory);
    const mayBeOok = envelope && modulation !== "fsk";
    const ook = mayBeOok ? this.#attempt([ookTrain(envelope.runs, channel)], envelope, channel) : undefined;
    if (modulation === "ook" || ook?.parts.some(({ fit }) => fit?.isProven)) return ook;

    const tones = readTones(envelope, channel, memory);
    if (!tones || (ook && countRuns(tones.trains) < TONES_PER_RUN * envelope!.runs.widths.length)) return ook;
    const { trains } = tones;
    // In a narrow channel, the tones may have folded over and changed places.
    const isFolded = channel.step > 1 && Math.sin(carrierOf(trains, span, memory).shift) < 0;
    const fsk = this.#attempt(isFolded ? Array.from(trains, inverted) : trains, tones, channel);
    return better(fsk, ook);
  }

  #attempt(trains: readonly Train[], quality: Quality, { step }: Channel): Attempt | undefined {
    const shortest = shortestWidth(trains) / step;
    if (!(shortest > NOISE_WIDTH)) return undefined;
    const isClear = quality.clarity >= UNMISTAKABLE && !quality.isSmeared;
    const parts = partsOf(trains, this.silence, this.settings).filter(({ fit }) => isClear || fit?.isProven);
    if (parts.length === 0) return undefined;
    return {
      parts,
      soundRuns: parts.reduce((sum, { fit }) => sum + (fit?.soundRuns ?? 0), 0),
      isWhole: parts.every(({ fit }) => fit?.isWhole && fit.isProven),
      isSharp: shortest >= SHARP_WIDTH,
    };
  }
}
