import { loadKernel } from "./kernel.js";

/** Enough for the longest resampler. Pages that are never touched cost nothing. */
const HEAP_BYTES = 8 * 2 ** 20;
/** Kernels round a length up to whole vectors, and so reach this far past a buffer at most. */
const SLACK = 256;

/** An instance of a kernel, for a user that works out which buffers it needs as it goes. */
export class Workspace<Exports> {
  readonly kernel: Exports;
  readonly #heap: Uint8Array;
  #used = 0;

  constructor(wasm: string) {
    const { exports, buffers } = loadKernel<Exports, "heap">(wasm, { heap: HEAP_BYTES });
    this.kernel = exports;
    this.#heap = buffers.heap;
  }

  /** Returns the address of zeroed bytes, aligned to 64. */
  reserve(bytes: number): number {
    const address = this.#heap.byteOffset + this.#used;
    this.#used += Math.ceil(bytes / 64) * 64 + SLACK;
    if (this.#used > HEAP_BYTES) throw new RangeError("the kernel's memory is full");
    return address;
  }

  reserveSamples(count: number): number {
    return this.reserve(8 * count);
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.#heap.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.#heap.buffer, address, length);
  }

  counters(address: number, length: number): Uint32Array {
    return new Uint32Array(this.#heap.buffer, address, length);
  }

  /** Copies floats in, and returns the copy. */
  write(address: number, values: ArrayLike<number>): Float32Array {
    const copy = this.floats(address, values.length);
    copy.set(values);
    return copy;
  }
}
