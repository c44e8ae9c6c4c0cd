import type { Fraction } from "../base/fraction.js";
import type { Workspace } from "../wasm/workspace.js";
import { halfBandTaps, polyphaseRows } from "./filter-design.js";

export interface ResamplerKernel {
  zeroNonFinite(samples: number, count: number): number;
  halve(input: number, count: number, taps: number, pairs: number, even: number, odd: number, output: number): void;
  setStep(whole: number, numerator: bigint, over: bigint): void;
  inputsConsumed(): number;
  interpolate(
    input: number,
    held: number,
    table: number,
    taps: number,
    phases: number,
    output: number,
    room: number,
  ): number;
}

/** The most samples that a step is given, or gives, at once. Small enough that the whole chain stays in cache. */
export const PIECE = 4096;

/** One filter of a resampler's chain, with the input it has yet to finish with. */
export abstract class Step {
  protected readonly input: number;
  protected held: number;

  /**
   * An output needs the `before` inputs ahead of its own instant and the `after` that follow. Starting with `before`
   * zeros is what removes the filter's delay.
   */
  constructor(
    protected readonly space: Workspace<ResamplerKernel>,
    before: number,
    readonly after: number,
  ) {
    this.input = space.reserveSamples(before + after + PIECE);
    this.held = before;
  }

  /** Where the next input goes. */
  get inlet(): number {
    return this.input + 8 * this.held;
  }

  /** Takes in `count` samples that were written at the inlet. */
  accept(count: number): void {
    this.held += count;
  }

  /** Writes up to `PIECE` outputs and returns their number. Call it until that is 0 before giving more input. */
  abstract run(output: number): number;

  protected drop(count: number): void {
    this.space.floats(this.input, 2 * this.held).copyWithin(0, 2 * count);
    this.held -= count;
  }
}

/** Halves the rate, and keeps what lies within `edge` cycles an input sample free of aliases. */
export function halver(space: Workspace<ResamplerKernel>, edge: number): Step {
  return new Halver(space, halfBandTaps(edge));
}

class Halver extends Step {
  readonly #pairs: number;
  readonly #taps: number;
  readonly #even: number;
  readonly #odd: number;

  constructor(space: Workspace<ResamplerKernel>, taps: number[]) {
    super(space, 2 * taps.length - 1, 2 * taps.length - 1);
    this.#pairs = taps.length;
    this.#taps = space.reserve(16 * taps.length);
    this.#even = space.reserveSamples(PIECE / 2 + 2 * taps.length);
    this.#odd = space.reserveSamples(PIECE / 2 + 2 * taps.length);
    space.write(
      this.#taps,
      taps.flatMap((tap) => [tap, tap, tap, tap]),
    );
  }

  run(output: number): number {
    const count = Math.ceil((this.held - 2 * this.after) / 2);
    if (count <= 0) return 0;
    this.space.kernel.halve(this.input, count, this.#taps, this.#pairs, this.#even, this.#odd, output);
    this.drop(2 * count);
    return count;
  }
}

/** With more distinct fractions than this, rows are blended; 256 rows keep the error of that below -90 dB. */
const MOST_EXACT_PHASES = 640n;
const BLENDED_PHASES = 256;
/** The kernel adds two fractions in an i64. */
const LARGEST_DENOMINATOR = 2n ** 62n;

/** Gives an output for every `step` inputs. A workspace has room for one: the kernel keeps its position. */
export function interpolator(space: Workspace<ResamplerKernel>, step: Fraction): Step {
  const { numerator, denominator } = step;
  const over = denominator < LARGEST_DENOMINATOR ? denominator : LARGEST_DENOMINATOR;
  space.kernel.setStep(Number(numerator / denominator), ((numerator % denominator) * over) / denominator, over);
  const phases = denominator <= MOST_EXACT_PHASES ? Number(denominator) : BLENDED_PHASES;
  return new Interpolator(space, polyphaseRows(Number(numerator) / Number(denominator), phases));
}

class Interpolator extends Step {
  readonly #table: number;
  readonly #phases: number;

  constructor(space: Workspace<ResamplerKernel>, rows: number[][]) {
    const taps = rows[0]!.length;
    super(space, taps / 2 - 1, taps / 2);
    this.#phases = rows.length - 1;
    this.#table = space.reserveSamples(rows.length * taps);
    const flat = rows.flat();
    space.write(
      this.#table,
      Float32Array.from({ length: 2 * flat.length }, (_, index) => flat[index >> 1]!),
    );
  }

  run(output: number): number {
    const { kernel } = this.space;
    const count = kernel.interpolate(this.input, this.held, this.#table, 2 * this.after, this.#phases, output, PIECE);
    this.drop(kernel.inputsConsumed());
    return count;
  }
}
