import wasm from "../../generated/pulses.js";
import { loadKernel } from "../../wasm/kernel.js";

/** Samples are judged loud or quiet this many at a time. */
export const CELL = 256;
const MOST_EDGES = 2 ** 20;
const MOST_PICKED = 2048;

interface PulsesKernel {
  zeroNonFinite(samples: number, count: number): number;
  moments(samples: number, count: number, output: number): void;
  subtract(samples: number, count: number, i: number, q: number): void;
  halve(samples: number, count: number, cos: number, sin: number, output: number): void;
  magnitudes(samples: number, count: number, output: number): void;
  turns(samples: number, count: number, cos: number, sin: number, output: number): void;
  sort(values: number, count: number, spare: number): void;
  smooth(values: number, count: number, lag: number): void;
  edges(values: number, count: number, lower: number, upper: number, high: boolean, to: number, most: number): number;
}

/** Means over some samples. The angle of the turn from one sample to the next is their frequency. */
export interface Moments {
  i: number;
  q: number;
  power: number;
  turnReal: number;
  turnImaginary: number;
}

/** The kernel and its buffers. A view's `byteOffset` is its address. Pages that are never touched cost nothing. */
export class Memory {
  readonly kernel: PulsesKernel;
  /** The samples that are held, as interleaved I and Q. */
  readonly samples: Float32Array;
  /** The same at half the rate, then at a quarter, and so on. */
  readonly halved: Float32Array;
  /** One value for each sample: its magnitude or its frequency. */
  readonly trace: Float32Array;
  readonly edges: Float64Array;
  /** A few values of the trace, to be sorted. */
  readonly picked: Float32Array;
  readonly #spare: number;
  readonly #moments: Float32Array;

  /** `capacity` is in samples. */
  constructor(readonly capacity: number) {
    const sizes = {
      samples: 8 * capacity,
      halved: 8 * capacity,
      trace: 4 * capacity,
      edges: 8 * MOST_EDGES,
      picked: 4 * MOST_PICKED,
      spare: 4 * (MOST_PICKED + 256),
      sums: 20,
    };
    const { exports, buffers } = loadKernel<PulsesKernel, keyof typeof sizes>(wasm, sizes);
    const floats = ({ buffer, byteOffset, length }: Uint8Array) => new Float32Array(buffer, byteOffset, length / 4);
    this.kernel = exports;
    this.samples = floats(buffers.samples);
    this.halved = floats(buffers.halved);
    this.trace = floats(buffers.trace);
    this.edges = new Float64Array(buffers.edges.buffer, buffers.edges.byteOffset, MOST_EDGES);
    this.picked = floats(buffers.picked);
    this.#spare = buffers.spare.byteOffset;
    this.#moments = floats(buffers.sums);
  }

  /** Sorts the first `count` of `picked`. The typed array's own sort took a fifth of the time on a busy band. */
  sortPicked(count: number): void {
    this.kernel.sort(this.picked.byteOffset, count, this.#spare);
  }

  moments(address: number, count: number): Moments {
    const sums = this.#moments;
    this.kernel.moments(address, count & ~3, sums.byteOffset);
    return { i: sums[0]!, q: sums[1]!, power: sums[2]!, turnReal: sums[3]!, turnImaginary: sums[4]! };
  }
}
