import { ceilTimes, exactQuotient, type Fraction } from "../base/fraction.js";
import wasm from "../generated/resampler.js";
import { Workspace } from "../wasm/workspace.js";
import { type Filter, pieces } from "./filter.js";
import { halver, interpolator, PIECE, type ResamplerKernel, type Step } from "./resampler-steps.js";

/**
 * Changes the sample rate by any ratio: half-band filters do the bulk of a reduction cheaply, and one polyphase filter
 * does the rest. Output m is the signal at exactly `m / ratio` inputs, and n inputs give `ceil(n * ratio)` outputs.
 */
export class Resampler implements Filter {
  nonFiniteSamples = 0;
  readonly #space = new Workspace<ResamplerKernel>(wasm);
  readonly #output = this.#space.reserveSamples(PIECE);
  readonly #ratio: Fraction;
  readonly #steps: Step[] = [];
  #inputs = 0;
  #outputs = 0;

  /** The rates must differ. */
  constructor(inputRate: number, outputRate: number) {
    this.#ratio = exactQuotient(outputRate, inputRate);
    const powerOfTwo = inputRate === outputRate * 2 ** Math.round(Math.log2(inputRate / outputRate));
    let rate = inputRate;
    // A half-band filter aliases around its own cut-off. That must fall where the polyphase filter removes it, unless
    // it is the last filter, whose transition band is then the promised one.
    for (; rate >= (powerOfTwo ? 2 : 3) * outputRate; rate /= 2) {
      this.#steps.push(halver(this.#space, Math.min(0.2, (0.6 * outputRate) / rate)));
    }
    if (rate !== outputRate) this.#steps.push(interpolator(this.#space, exactQuotient(rate, outputRate)));
  }

  *push(block: Float32Array) {
    const first = this.#steps[0]!;
    for (const piece of pieces(block, PIECE)) {
      const count = piece.length / 2;
      this.#space.write(first.inlet, piece);
      this.nonFiniteSamples += this.#space.kernel.zeroNonFinite(first.inlet, count);
      first.accept(count);
      this.#inputs += count;
      yield* this.#drain(0, Number.POSITIVE_INFINITY);
    }
  }

  *end() {
    // Each step rounds its own length up, so the chain can give one sample too many.
    const total = ceilTimes(this.#inputs, this.#ratio);
    for (const [index, step] of this.#steps.entries()) {
      this.#space.floats(step.inlet, 2 * step.after).fill(0);
      step.accept(step.after);
      yield* this.#drain(index, total);
    }
  }

  /** Runs the steps from `first` on. Only the last can give more than it takes, so only it runs more than once. */
  *#drain(first: number, total: number) {
    const steps = this.#steps;
    for (let index = first; index < steps.length - 1; index++) {
      const next = steps[index + 1]!;
      next.accept(steps[index]!.run(next.inlet));
    }
    for (;;) {
      const count = Math.min(steps.at(-1)!.run(this.#output), total - this.#outputs);
      if (count <= 0) return;
      this.#outputs += count;
      yield this.#space.floats(this.#output, 2 * count);
    }
  }
}
