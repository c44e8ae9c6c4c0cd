import type { Memory } from "../search/memory.js";
import { type Estimate, type Levels, levelsOf } from "./levels.js";
import { rhythmOf } from "./rhythm.js";
import { FEWEST_RUNS, isHigh, type Runs, shortestWidth, withoutGlitches } from "./runs.js";

/** On must be this many times as strong as off. A carrier's level ripples by less, even when it is clipped. */
export const CONTRAST = 1.5;
/** At the first clarity no sample is misread, and at the second a little averaging mends those that are. */
const CLEAR = 5;
const READABLE = 2.1;
/** In values. A wider average would blur the runs of all but the slowest devices. */
const WIDEST = 256;
/** A rhythm is looked for in this many edges, from this share of the trace on, which is past most of a preamble. */
const RHYTHM = { edges: 128, from: 0.4 };
/** In values. A quicker rhythm may be the ripple of clipping. */
const LEAST_UNIT = 4;
/** A trace flickers if, of its first edges, more than so many come within this many values of the last. */
const FLICKER = { edges: 128, most: 24, width: 1.5 };
/**
 * As shares of the distance between the levels: a pulse under `weak` has faded, and the high level is then lowered to
 * `height`, but to no fewer than so many deviations of the noise.
 */
const FADING = { weak: 0.7, height: 0.45, noises: 12 };
/** Clarity that falls to this share of the best has passed its peak. */
const PAST_BEST = 0.9;
/** A trace is at least this many widths of the averaging long, or a packet's runs could not show in it. */
const FEWEST_WIDTHS = 32;
/** Averaging turns a click into a run of up to this many of its widths. */
const SMEARED = 1.3;
/** A run is a glitch if it is under this share of the shortest common ones, and under this many widths of the averaging. */
const GLITCH = { share: 1 / 3, widths: 8 };
/** An edge must pass the middle by this share of the distance between the levels. */
const HYSTERESIS = 0.1;

/** A magnitude or a frequency for each sample, as a moving average that can be made wider. */
class Trace {
  width = 1;
  readonly count: number;

  constructor(
    private readonly memory: Memory,
    private readonly source: TraceSource,
  ) {
    this.count = source.count;
    source.fill();
  }

  get #length(): number {
    return this.count - this.width + 1;
  }

  widen(): void {
    this.memory.kernel.smooth(this.memory.trace.byteOffset, this.count - 2 * this.width + 1, this.width);
    this.width *= 2;
  }

  levels(): Estimate {
    return levelsOf(this.memory, this.#length, this.source.tail - this.width);
  }

  /** Up to `most` places where the trace changes level, and whether it starts high. */
  #edges({ low, high }: Levels, most: number, from = 0): { places: Float64Array; startsHigh: boolean } {
    const { kernel, edges, trace } = this.memory;
    const middle = (low + high) / 2;
    const margin = HYSTERESIS * (high - low);
    const startsHigh = trace[from]! > middle;
    const lower = middle - margin;
    const upper = middle + margin;
    const found = kernel.edges(
      trace.byteOffset + 4 * from,
      this.#length - from,
      lower,
      upper,
      startsHigh,
      edges.byteOffset,
      most,
    );
    return { places: edges.subarray(0, found), startsHigh };
  }

  /** Clipping makes a steady tone flicker between two levels from one sample to the next. */
  flickers(levels: Levels): boolean {
    const { places } = this.#edges(levels, FLICKER.edges);
    let brief = 0;
    for (let at = 1; at < places.length; at++) if (places[at]! - places[at - 1]! < FLICKER.width) brief++;
    return brief > FLICKER.most;
  }

  /** The unit of the beat that the edges keep to, if they do. */
  rhythm(levels: Levels): number | undefined {
    const unit = rhythmOf(this.#edges(levels, RHYTHM.edges, Math.floor(RHYTHM.from * this.count)).places);
    return unit && unit >= LEAST_UNIT ? unit : undefined;
  }

  /** Levels whose middle is low enough for the weakest pulses, if some of these runs barely pass the present one. */
  forFading(levels: Levels, runs: Runs): Levels | undefined {
    const { low, high, noise } = levels;
    const height = Math.max(FADING.height * (high - low), FADING.noises * noise);
    if (!(height < high - low)) return undefined;
    const values = this.memory.trace;
    const weak = low + FADING.weak * (high - low);
    const { widths } = runs;
    for (let at = 0, start = 0, found = 0; at < widths.length; start += widths[at++]!) {
      const isWeak = isHigh(runs, at) && values[Math.floor(start + (widths[at]! - this.width) / 2)]! < weak;
      if (isWeak && ++found === 2) return { low, high: low + height, noise, clarity: levels.clarity };
    }
    return undefined;
  }

  runs(levels: Levels): Runs {
    const { places, startsHigh } = this.#edges(levels, this.memory.edges.length);
    const delay = this.width * (0.5 - HYSTERESIS);
    const widths = new Float64Array(places.length + 1);
    let start = 0;
    for (let index = 0; index < places.length; index++) {
      widths[index] = places[index]! + delay - start;
      start = places[index]! + delay;
    }
    widths[places.length] = this.count - start;
    return { start: 0, startsHigh, widths };
  }
}

export interface Quality {
  readonly clarity: number;
  /** The shortest runs are no wider than the averaging. They may be clicks, and it may have hidden shorter ones. */
  readonly isSmeared: boolean;
}

export interface Reading extends Pick<Levels, "low" | "high">, Quality {
  /** They cover the trace, and are timed in its values. */
  readonly runs: Runs;
}

export interface TraceSource {
  /** How many values `fill` writes to the memory's trace. */
  readonly count: number;
  fill(): void;
  /** How many at the end are known to be background. */
  readonly tail: number;
  /** A level, unlike a tone, can fade, and much averaging makes one clear pulse of a whole packet. */
  readonly isLevel: boolean;
}

interface Choice {
  readonly levels: Levels;
  readonly width: number;
}

/** Widens the trace, and returns the averaging that showed the clearest levels, or else a rhythm. */
function search(trace: Trace, isLevel: boolean): Choice | undefined {
  let clearest: Choice | undefined;
  let rhythmic: (Choice & { unit: number }) | undefined;
  for (; ; trace.widen()) {
    const { width } = trace;
    const levels = trace.levels();
    const { clarity, floor } = levels;
    // Averaging cannot give contrast to a carrier that has none.
    if (isLevel && floor * CONTRAST > 1) break;
    if (clarity > (clearest?.levels.clarity ?? READABLE) && !trace.flickers(levels)) clearest = { levels, width };
    const unit = clearest || rhythmic ? undefined : trace.rhythm(levels);
    if (unit) rhythmic = { levels, width, unit };
    // Wider still, stretches of dense and of sparse data would pass for the levels.
    const best = clearest?.levels.clarity ?? 0;
    if (best >= CLEAR || clarity < PAST_BEST * best) break;
    if (width >= Math.min(WIDEST, trace.count / FEWEST_WIDTHS, (rhythmic?.unit ?? Infinity) / 3)) break;
  }
  return clearest ?? rhythmic;
}

/** Reads a trace as runs between two levels, after as much averaging as the noise calls for, if any shows two levels. */
export function readTrace(memory: Memory, source: TraceSource): Reading | undefined {
  let trace = new Trace(memory, source);
  const found = search(trace, source.isLevel);
  if (!found) return undefined;
  const { levels, width } = found;
  if (trace.width > width) {
    trace = new Trace(memory, source);
    while (trace.width < width) trace.widen();
  }

  let runs = trace.runs(levels);
  const lowered = source.isLevel ? trace.forFading(levels, runs) : undefined;
  if (lowered) runs = trace.runs(lowered);
  const shortest = shortestWidth([runs]);
  if (runs.widths.length >= FEWEST_RUNS)
    runs = withoutGlitches(runs, Math.min(GLITCH.share * shortest, GLITCH.widths * width));
  const { low, high, clarity } = levels;
  return { low, high, clarity, runs, isSmeared: shortest < SMEARED * width };
}
