import wasm from "../../generated/pulses.js";
import { loadKernel } from "../../wasm/kernel.js";

/** Samples are judged loud or quiet this many at a time. */
export const CELL = 256;
/** How many values the kernel writes for one `Moments`. */
export const MOMENTS = 5;
const MOST_EDGES = 2 ** 20;

interface PulsesKernel {
  zeroNonFinite(samples: number, count: number): number;
  moments(samples: number, count: number, output: number): void;
  subtract(samples: number, count: number, i: number, q: number): void;
  halve(samples: number, count: number, cos: number, sin: number, output: number): void;
  magnitudes(samples: number, count: number, output: number): void;
  turns(samples: number, count: number, cos: number, sin: number, output: number): void;
  smooth(values: number, count: number, lag: number): void;
  edges(values: number, count: number, lower: number, upper: number, high: boolean, to: number, most: number): number;
}

/** Means over some samples. The angle of the turn from one sample to the next is their frequency. */
export class Moments {
  i = NaN;
  q = NaN;
  power = NaN;
  turnReal = NaN;
  turnImaginary = NaN;

  /** Takes the values that the kernel wrote at this place. */
  load(values: Float32Array, at: number): this {
    this.i = values[at]!;
    this.q = values[at + 1]!;
    this.power = values[at + 2]!;
    this.turnReal = values[at + 3]!;
    this.turnImaginary = values[at + 4]!;
    return this;
  }
}

/** The kernel and its buffers. A view's `byteOffset` is its address. Pages that are never touched cost nothing. */
export class Memory {
  readonly kernel: PulsesKernel;
  /** The samples that are held, as interleaved I and Q. */
  readonly samples: Float32Array;
  /** The moments of each cell of them. */
  readonly cells: Float32Array;
  /** The samples at half the rate, then at a quarter, and so on. */
  readonly halved: Float32Array;
  /** One value for each sample: its magnitude or its frequency. */
  readonly trace: Float32Array;
  readonly edges: Float64Array;
  readonly #moments: Float32Array;

  /** `capacity` is in samples. */
  constructor(readonly capacity: number) {
    const sizes = {
      samples: 8 * capacity,
      cells: (4 * MOMENTS * capacity) / CELL,
      halved: 8 * capacity,
      trace: 4 * capacity,
      edges: 8 * MOST_EDGES,
      sums: 4 * MOMENTS,
    };
    const { exports, buffers } = loadKernel<PulsesKernel, keyof typeof sizes>(wasm, sizes);
    const floats = ({ buffer, byteOffset, length }: Uint8Array) => new Float32Array(buffer, byteOffset, length / 4);
    this.kernel = exports;
    this.samples = floats(buffers.samples);
    this.cells = floats(buffers.cells);
    this.halved = floats(buffers.halved);
    this.trace = floats(buffers.trace);
    this.edges = new Float64Array(buffers.edges.buffer, buffers.edges.byteOffset, MOST_EDGES);
    this.#moments = floats(buffers.sums);
  }

  moments(address: number, count: number): Moments {
    const sums = this.#moments;
    this.kernel.moments(address, count & ~3, sums.byteOffset);
    return new Moments().load(sums, 0);
  }
}
