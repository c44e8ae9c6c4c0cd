import { FEWEST_RUNS, type Run, shortestWidth, withoutGlitches } from "../runs.js";
import type { Memory } from "../search/memory.js";
import { type Levels, levelsOf } from "./levels.js";

const CLEAR = 5;
const READABLE = 2.1;
/** An edge must pass the middle by this share of the distance between the levels. */
const HYSTERESIS = 0.1;

/** A magnitude or a frequency for each sample, as a moving average that can be made wider. */
class Trace {
  width = 1;

  constructor(
    private readonly memory: Memory,
    private readonly count: number,
    private readonly tail: number,
  ) {}

  get #values(): Float32Array {
    return this.memory.trace.subarray(0, this.count - this.width + 1);
  }

  widen(): void {
    this.memory.kernel.smooth(this.memory.trace.byteOffset, this.count - 2 * this.width + 1, this.width);
    this.width *= 2;
  }

  levels(): Levels {
    return levelsOf(this.#values, this.tail - this.width);
  }

  runs({ low, high }: Levels): Run[] {
    const { kernel, edges } = this.memory;
    const values = this.#values;
    const [middle, margin] = [(low + high) / 2, HYSTERESIS * (high - low)];
    const first = values[0]! > middle;
    const [lower, upper] = [middle - margin, middle + margin];
    const found = kernel.edges(values.byteOffset, values.length, lower, upper, first, edges.byteOffset, edges.length);
    const delay = this.width * (0.5 - HYSTERESIS);
    const runs: Run[] = [];
    for (let index = 0, start = 0; index <= found; index++) {
      const end = index < found ? edges[index]! + delay : this.count;
      runs.push({ high: first === (index % 2 === 0), start, width: end - start });
      start = end;
    }
    return runs;
  }
}

export interface Reading extends Levels {
  /** They cover the trace, and are timed in its values. */
  readonly runs: readonly Run[];
}

/**
 * Reads `count` values that `fill` writes to the memory's trace as runs between two levels, after as much averaging as
 * the noise calls for. Undefined if no averaging shows two levels.
 */
export function readTrace(memory: Memory, count: number, tail: number, fill: () => void): Reading | undefined {
  fill();
  let trace = new Trace(memory, count, tail);
  let levels = trace.levels();
  let width = 1;
  while (levels.clarity < CLEAR && trace.width * 32 <= count) {
    trace.widen();
    const wider = trace.levels();
    if (wider.clarity > levels.clarity) [levels, width] = [wider, trace.width];
    // Wider still, whole packets would pass for pulses.
    else if (levels.clarity >= READABLE && wider.clarity < 0.9 * levels.clarity) break;
  }
  if (levels.clarity < READABLE) return undefined;
  if (trace.width > width) {
    fill();
    trace = new Trace(memory, count, tail);
    while (trace.width < width) trace.widen();
  }

  let runs = trace.runs(levels);
  if (runs.length >= FEWEST_RUNS) {
    // Now that the widths are known, more averaging can do them no harm.
    const harmless = Math.min(shortestWidth(runs) / 3, 4 * width);
    if (levels.clarity < 2 * CLEAR && 2 * width <= harmless) {
      while (2 * trace.width <= harmless) trace.widen();
      runs = trace.runs(levels);
    }
    runs = withoutGlitches(runs, Math.min(shortestWidth(runs) / 5, 2 * trace.width + 2));
  }
  return { ...levels, runs };
}
