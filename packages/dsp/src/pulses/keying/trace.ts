import type { Memory } from "../search/memory.js";
import { type Levels, levelsOf } from "./levels.js";
import { FEWEST_RUNS, isHigh, narrowest, type Runs, shortestWidth, withoutGlitches } from "./runs.js";

const CLEAR = 5;
const READABLE = 2.1;
const WIDEST = 256;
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

  get #values(): Float32Array {
    return this.memory.trace.subarray(0, this.count - this.width + 1);
  }

  widen(): void {
    this.memory.kernel.smooth(this.memory.trace.byteOffset, this.count - 2 * this.width + 1, this.width);
    this.width *= 2;
  }

  levels(): Levels {
    return levelsOf(this.#values, this.source.tail - this.width);
  }

  /** Up to `most` places where the trace changes level, and whether it starts high. */
  #edges({ low, high }: Levels, most: number): { places: Float64Array; startsHigh: boolean } {
    const { kernel, edges } = this.memory;
    const values = this.#values;
    const [middle, margin] = [(low + high) / 2, HYSTERESIS * (high - low)];
    const startsHigh = values[0]! > middle;
    const [lower, upper] = [middle - margin, middle + margin];
    const found = kernel.edges(values.byteOffset, values.length, lower, upper, startsHigh, edges.byteOffset, most);
    return { places: edges.subarray(0, found), startsHigh };
  }

  /** Clipping makes a steady tone flicker between two levels from one sample to the next. */
  flickers(levels: Levels): boolean {
    const { places } = this.#edges(levels, 128);
    let brief = 0;
    for (let at = 1; at < places.length; at++) if (places[at]! - places[at - 1]! < 1.5) brief++;
    return brief > 24;
  }

  /** Levels whose middle is low enough for the weakest pulses, if some of these runs barely pass the present one. */
  forFading(levels: Levels, runs: Runs): Levels | undefined {
    const { low, high, noise } = levels;
    const height = Math.max(0.45 * (high - low), 12 * noise);
    if (!(height < 0.9 * (high - low))) return undefined;
    const values = this.#values;
    const weak = low + 0.7 * (high - low);
    const { widths } = runs;
    for (let at = 0, start = 0, found = 0; at < widths.length; start += widths[at++]!) {
      const isWeak = isHigh(runs, at) && values[Math.floor(start + (widths[at]! - this.width) / 2)]! < weak;
      if (isWeak && ++found === 2) return { ...levels, high: low + height };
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

export interface Reading extends Levels, Quality {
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

/** Reads a trace as runs between two levels, after as much averaging as the noise calls for, if any shows two levels. */
export function readTrace(memory: Memory, source: TraceSource): Reading | undefined {
  let trace = new Trace(memory, source);
  let levels: Levels | undefined;
  let width = 1;
  for (; ; trace.widen()) {
    const found = trace.levels();
    if (found.clarity > (levels?.clarity ?? READABLE) && !trace.flickers(found)) [levels, width] = [found, trace.width];
    // Wider still, stretches of dense and of sparse data would pass for the levels. A faint pair of tones may be ripple.
    const isPastBest = levels && found.clarity < 0.9 * levels.clarity;
    if (isPastBest && (source.isLevel || levels!.clarity >= 1.5 * READABLE)) break;
    if ((levels?.clarity ?? 0) >= CLEAR || trace.width >= Math.min(WIDEST, source.count / 32)) break;
  }
  if (!levels) return undefined;
  if (trace.width > width) {
    trace = new Trace(memory, source);
    while (trace.width < width) trace.widen();
  }

  let runs = trace.runs(levels);
  const lowered = source.isLevel ? trace.forFading(levels, runs) : undefined;
  if (lowered) runs = trace.runs(lowered);
  const shortest = shortestWidth([runs]);
  if (runs.widths.length >= FEWEST_RUNS) {
    // Now that the widths are known, a little more averaging can do them no harm.
    const harmless = Math.min(shortest / 3, 8 * width);
    if (levels.clarity < CLEAR || narrowest(runs) < shortest / 4) {
      while (2 * trace.width <= harmless) trace.widen();
      if (trace.width > width) runs = trace.runs(lowered ?? levels);
      runs = withoutGlitches(runs, Math.min(shortest / 3, 2 * trace.width + 2));
    }
  }
  return { ...levels, runs, isSmeared: shortest < 1.3 * width };
}
