// A sound card or a demodulator takes the DC out of a signal, so its levels droop and no threshold parts them. Its steps
// stay as they were. So this looks for steps: the mean of a few samples, less the mean of as many before them.

export interface Edge {
  readonly time: number;
  /** Above 0 for a rise. */
  readonly height: number;
}

/** In seconds. Steps are judged a cell at a time, against that cell and its two neighbours. */
const CELL = 0.002;
/** How much is averaged, in seconds: from the time that a transmitter takes to come on, to a usual short pulse. */
const MEANS = { least: 30e-6, most: 250e-6 };
/** About so many steps of a cell tell its noise. */
const NOISE_SAMPLES = 32;
/** A quarter of the values of Gaussian noise are within this share of its deviation. */
const QUARTILE = 0.32;
/** In deviations of the noise: a step that noise does not make, and one that more averaging would only blur. */
const REAL = 8;
const CLEAR = 16;

/** Where pulses are weak and close together, they pass for noise. So the last setting holds for this many cells. */
const HELD_CELLS = 25;

/** Which of the means to use, the least height of an edge, and when they were chosen. */
interface Setting {
  readonly scale: number;
  readonly least: number;
  readonly time: number;
}

const NOISE: Setting = { scale: 0, least: Infinity, time: 0 };

/** The steps of one cell, with means of so many samples. */
function stepsOf(sums: Float64Array, from: number, size: number, mean: number) {
  const steps = new Float32Array(size);
  let peak = 0;
  for (let at = 0; at < size; at++) {
    steps[at] = (sums[from + at + mean]! - 2 * sums[from + at]! + sums[from + at - mean]!) / mean;
    peak = Math.max(peak, Math.abs(steps[at]!));
  }
  const stride = Math.ceil(size / NOISE_SAMPLES) || 1;
  const some = Array.from({ length: Math.floor(size / stride) }, (_, at) => Math.abs(steps[at * stride]!));
  return { steps, peak, some };
}

type Cell = ReturnType<typeof stepsOf>[];

/** Finds the edges in a demodulated signal, at any level and offset. */
export class EdgeFinder {
  readonly #size: number;
  readonly #means: number[] = [];
  /** The widest mean. A cell needs so many samples on either side. */
  readonly #margin: number;
  /** The samples that have not been made into a cell, after a margin. */
  #waiting: number[] = [];
  #cells: Cell[] = [];
  #setting = NOISE;
  #edge: Edge | undefined;
  /** All edges before this time have been given, but for one that is still rising. */
  time = 0;

  constructor(rate: number) {
    this.#size = Math.ceil(CELL * rate);
    const least = Math.max(Math.round(MEANS.least * rate), 2);
    for (let mean = least; mean === least || mean <= MEANS.most * rate; mean *= 2) this.#means.push(mean);
    this.#margin = this.#means.at(-1)!;
  }

  *push(block: Float32Array): Generator<Edge> {
    for (const value of block) {
      const level = Number.isFinite(value) ? value : 0;
      if (this.#waiting.length === 0) this.#waiting = Array(this.#margin).fill(level);
      if (this.#waiting.push(level) === this.#size + 2 * this.#margin) yield* this.#addCell(this.#size);
    }
  }

  *end(): Generator<Edge> {
    if (this.#waiting.length === 0) return;
    const left = this.#waiting.length - this.#margin;
    this.#waiting.push(...Array(this.#margin).fill(this.#waiting.at(-1)));
    yield* this.#addCell(left);
    yield* this.#addCell(0);
    if (this.#edge) yield this.#edge;
  }

  /** A cell is judged once the next has come. */
  *#addCell(size: number): Generator<Edge> {
    const sums = new Float64Array(this.#waiting.length + 1);
    for (let at = 0; at < this.#waiting.length; at++) sums[at + 1] = sums[at]! + this.#waiting[at]!;
    this.#waiting = this.#waiting.slice(size);
    this.#cells = [...this.#cells.slice(-2), this.#means.map((mean) => stepsOf(sums, this.#margin, size, mean))];
    if (this.#cells.length > 1) yield* this.#judge();
  }

  /** The least averaging that makes the steps around the middle cell clear, or else the best. Undefined for noise. */
  #bestSetting(): Setting | undefined {
    let best: Setting | undefined;
    let bestContrast = REAL;
    for (let scale = 0; scale < this.#means.length && bestContrast < CLEAR; scale++) {
      const around = this.#cells.map((cell) => cell[scale]!);
      const some = Float32Array.from(around.flatMap((cell) => cell.some)).sort();
      const peak = Math.max(...around.map((cell) => cell.peak));
      const contrast = (QUARTILE * peak) / some[some.length >> 2]!;
      if (contrast > bestContrast) [best, bestContrast] = [{ scale, least: peak / 2, time: this.time }, contrast];
    }
    return best;
  }

  *#judge(): Generator<Edge> {
    const held = this.time - this.#setting.time <= HELD_CELLS * this.#size ? this.#setting : NOISE;
    this.#setting = this.#bestSetting() ?? held;
    const { scale, least } = this.#setting;
    const { steps } = this.#cells.at(-2)![scale]!;
    for (const height of steps) {
      const isStep = Math.abs(height) > least;
      if (this.#edge && !(isStep && height * this.#edge.height > 0)) {
        yield this.#edge;
        this.#edge = undefined;
      }
      if (isStep && Math.abs(height) > Math.abs(this.#edge?.height ?? 0)) this.#edge = { time: this.time, height };
      this.time++;
    }
  }
}
