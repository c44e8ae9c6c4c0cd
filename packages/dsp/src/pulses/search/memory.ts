import wasm from "../../generated/pulses.js";
import { loadKernel } from "../../wasm/kernel.js";

/** Samples are judged loud or quiet this many at a time. */
export const CELL = 256;
/** How many values the kernel writes for one `Moments`. */
export const MOMENTS = 5;
/** The place of the power among them. */
export const POWER = 2;
/** How many values, or half as many points, are picked to stand for all. A power of two is the quickest to sort. */
export const PICKS = 512;
/** This many cells tell a long span's moments better than its tail tells those of the noise. */
const ENOUGH_CELLS = 128;
const MOST_EDGES = 2 ** 20;

/** See kernels/pulses.ts. */
interface PulsesKernel {
  zeroNonFinite(samples: number, count: number): number;
  moments(samples: number, count: number, blocks: number, size: number, output: number): void;
  subtract(samples: number, count: number, i: number, q: number): void;
  halve(samples: number, count: number, cos: number, sin: number, output: number): void;
  magnitudes(samples: number, count: number, output: number): void;
  turns(samples: number, count: number, cos: number, sin: number, output: number): void;
  smooth(values: number, count: number, lag: number): void;
  edges(values: number, count: number, lower: number, upper: number, high: boolean, to: number, most: number): number;
  sort(values: number, count: number): void;
  pick(values: number, count: number, picks: number, output: number): void;
  addTurns(samples: number, count: number, picks: number, lag: number, sums: number): void;
  countDips(samples: number, count: number, picks: number, apart: number): number;
  pickTurns(samples: number, count: number, picks: number, points: number, means: number): void;
  sumSides(points: number, count: number, cos: number, sin: number, middle: number, sums: number): void;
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
    this.power = values[at + POWER]!;
    this.turnReal = values[at + 3]!;
    this.turnImaginary = values[at + 4]!;
    return this;
  }
}

/** The last that was given back. Making one sets off a full garbage collection, which takes longer than a short input. */
let spare: WeakRef<Memory> | undefined;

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
  readonly picked: Float32Array;
  /** The few results of one call. */
  readonly sums: Float32Array;

  /** `capacity` is in samples. */
  constructor(readonly capacity: number) {
    const sizes = {
      samples: 8 * capacity,
      cells: (4 * MOMENTS * capacity) / CELL,
      halved: 8 * capacity,
      trace: 4 * capacity,
      edges: 8 * MOST_EDGES,
      picked: 4 * PICKS,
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
    this.picked = floats(buffers.picked);
    this.sums = floats(buffers.sums);
  }

  /** One of this capacity, which may hold what another input left in it. */
  static take(capacity: number): Memory {
    const kept = spare?.deref();
    spare = undefined;
    return kept?.capacity === capacity ? kept : new Memory(capacity);
  }

  giveBack(): void {
    spare = new WeakRef(this);
  }

  /** Of many samples, only some cells are read. */
  moments(address: number, count: number): Moments {
    const { sums, kernel } = this;
    if (count < 2 * ENOUGH_CELLS * CELL) kernel.moments(address, count, 1, count & ~3, sums.byteOffset);
    else kernel.moments(address, count, ENOUGH_CELLS, CELL, sums.byteOffset);
    return new Moments().load(sums, 0);
  }
}
