import periodogram from "../generated/periodogram.js";
import { instantiate } from "../wasm/kernel.js";
import { loadPffft, type Pffft } from "./pffft.js";

export interface PeriodogramKernel {
  applyWindow(samples: number, window: number, output: number, size: number): number;
  addPower(bins: number, sums: number, peaks: number, size: number): void;
  carry(sums: number, totals: number, size: number): void;
}

const COMPLEX = 1;
const FORWARD = 0;

/** A complex FFT of one size, in a memory of its own that it shares with the periodogram kernel. */
export class Fft {
  readonly kernel: PeriodogramKernel;
  /**
   * For each bin, by ascending frequency, where `addPower` leaves it. The library is quicker when it may leave bins
   * in its own order, so they are sorted once, after averaging.
   */
  readonly order: Uint32Array;
  readonly #library: Pffft;
  readonly #memory: WebAssembly.Memory;
  readonly #setup: number;
  readonly #work: number;

  static async create(size: number): Promise<Fft> {
    return new Fft(size, await loadPffft());
  }

  private constructor(
    readonly size: number,
    library: Pffft,
  ) {
    const { memory } = library;
    this.#library = library;
    this.#memory = memory;
    this.kernel = instantiate<PeriodogramKernel>(periodogram, { memory });
    this.#setup = library.setUp(size, COMPLEX);
    this.#work = this.reserve(8 * size);
    this.order = this.#findOrder();
  }

  /** Returns the address of zeroed, aligned bytes. Views made before this call may be detached by it. */
  reserve(bytes: number): number {
    const address = this.#library.allocate(bytes);
    new Uint8Array(this.#memory.buffer, address, bytes).fill(0);
    return address;
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.#memory.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.#memory.buffer, address, length);
  }

  /** Transforms the samples at `address` in place. */
  transform(address: number): void {
    this.#library.transform(this.#setup, address, address, this.#work, FORWARD);
  }

  #findOrder(): Uint32Array {
    const { size } = this;
    const ramp = this.reserve(8 * size);
    this.floats(ramp, 2 * size).set(Float32Array.from({ length: 2 * size }, (_, index) => index));
    this.#library.reorder(this.#setup, ramp, this.#work, FORWARD);
    const sorted = this.floats(this.#work, 2 * size);
    return Uint32Array.from({ length: size }, (_, bin) => {
      const real = sorted[2 * ((bin + size / 2) % size)]!;
      return 4 * (real >> 3) + (real & 3);
    });
  }
}
