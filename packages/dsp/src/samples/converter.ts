import { IqError } from "../base/errors.js";
import type { UnreadBytes } from "../base/threads.js";
import wasm from "../generated/convert.js";
import { loadKernel } from "../wasm/kernel.js";
import { BLOCK_SAMPLES, formats, type SampleFormat } from "./format.js";
import type { Scale } from "./scale.js";

/** See kernels/convert.ts. */
interface Kernels {
  swapBytes(data: number, bytes: number, width: number): void;
  flipTopBits(from: number, to: number, count: number): void;
  bytesToF32(from: number, to: number, count: number, flip: number, offset: number, factor: number): void;
  divideF32(data: number, count: number, divisor: number): void;
  i16ToF32(from: number, to: number, count: number, flip: number, factor: number): void;
  i24ToF32(from: number, to: number, count: number): void;
  i32ToF32(from: number, to: number, count: number, flip: number, factor: number): void;
  i32ToF64(from: number, to: number, count: number, flip: number, factor: number): void;
  f32ToF64(from: number, to: number, count: number): void;
  f64ToF32(from: number, to: number, count: number): void;
  roundF32(from: number, to: number, count: number, factor: number, offset: number, limit: number): number;
  roundF64(from: number, to: number, count: number, factor: number, offset: number, limit: number): number;
  bytesToI16(from: number, to: number, count: number, flip: number, low: number): void;
  i16ToBytes(from: number, to: number, count: number, flip: number, bias: number, tie: number): number;
  narrow(from: number, to: number, count: number, width: number, flip: number): void;
}

/** Values that pass through every step together, so that the steps between stay in the first-level cache. */
const PIECE = 2048;

// A shift, since `**` here took a fifth as long as the kernels.
const fullScale = (format: SampleFormat) => (1 << (format.bits - 1)) >>> 0;
const flipOf = (format: SampleFormat) => (format.kind === "unsigned" ? -fullScale(format) : 0);
const isFloat = (format: SampleFormat, bytes: number) => format.kind === "float" && format.valueBytes === bytes;

/** For a format whose values are (signed byte + bias) / 128, the bias in steps of cs16. */
function byteBias(format: SampleFormat, scale: Scale): number | undefined {
  if (format === formats.cs8) return 0;
  const isShift = format === formats.cu8 && "factor" in scale && scale.factor === 1 / 128;
  return isShift ? (128 - Math.fround(scale.offset)) * 256 : undefined;
}

/**
 * Converts blocks of samples between two formats, keeping each value. Values pass through float32 where that holds
 * them exactly, and through float64 otherwise.
 */
export class Converter {
  /** Put up to `capacity` samples here, then call `convert`. */
  readonly input: Uint8Array;
  /** How many values so far lay outside the output format's range. */
  saturated = 0;

  readonly #kernels: Kernels;
  readonly #buffers: Record<"output" | "singles" | "doubles" | "integers", Uint8Array>;

  constructor(
    private readonly from: SampleFormat,
    private readonly to: SampleFormat,
    private readonly scale: Scale,
    capacity = BLOCK_SAMPLES,
  ) {
    const sizes = {
      input: capacity * from.sampleBytes,
      output: capacity * to.sampleBytes,
      singles: PIECE * 4,
      doubles: PIECE * 8,
      integers: PIECE * 4,
    };
    const { exports, buffers } = loadKernel<Kernels, keyof typeof sizes>(wasm, sizes);
    this.#kernels = exports;
    this.#buffers = buffers;
    this.input = buffers.input;
  }

  /** Returns a view that holds until the next call. `input` is not left as it was. */
  convert(samples: number): Uint8Array {
    const { from, to, input } = this;
    const { output } = this.#buffers;
    const count = samples * 2;
    if (from === to) return input.subarray(0, count * from.valueBytes);

    if (from.bigEndian) this.#kernels.swapBytes(input.byteOffset, count * from.valueBytes, from.valueBytes);
    if (from.valueBytes === 1 && to.valueBytes === 1) {
      this.#kernels.flipTopBits(input.byteOffset, output.byteOffset, count);
    } else if (isFloat(from, to.valueBytes) && to.kind === "float") {
      output.set(input.subarray(0, count * from.valueBytes));
    } else if (isFloat(to, 4)) {
      this.#toSingles(input.byteOffset, output.byteOffset, count);
    } else {
      for (let done = 0; done < count; done += PIECE) {
        const source = input.byteOffset + done * from.valueBytes;
        this.#convertPiece(source, output.byteOffset + done * to.valueBytes, Math.min(PIECE, count - done));
      }
    }
    if (to.bigEndian) this.#kernels.swapBytes(output.byteOffset, count * to.valueBytes, to.valueBytes);
    return output.subarray(0, count * to.valueBytes);
  }

  /** Converts any number of samples, and leaves them as they were. A block holds until the next, and must not be changed. */
  *blocksOf(bytes: Uint8Array | UnreadBytes): Generator<Uint8Array> {
    const { from, to, input } = this;
    for (let at = 0; at < bytes.length; at += input.length) {
      const block = bytes.subarray(at, at + input.length);
      yield block instanceof Uint8Array && from === to ? block : this.#convertCopy(block);
    }
  }

  /** As `blocksOf`, for a converter to cf32. */
  *floatsOf(bytes: Uint8Array | UnreadBytes): Generator<Float32Array> {
    for (const block of this.blocksOf(bytes)) yield new Float32Array(block.buffer, block.byteOffset, block.length / 4);
  }

  #convertCopy(block: Uint8Array | UnreadBytes): Uint8Array {
    if (block instanceof Uint8Array) this.input.set(block);
    else if (block.copyTo(this.input) < block.length) throw new IqError("bad-input", "the input has become shorter");
    return this.convert(block.length / this.from.sampleBytes);
  }

  #convertPiece(source: number, target: number, count: number): void {
    const { from, to } = this;
    const { singles, doubles, integers } = this.#buffers;
    if (to.kind === "float") {
      this.#toDoubles(source, target, count);
      return;
    }

    if (this.#shiftPiece(source, target, count)) return;

    const limit = fullScale(to);
    let factor = limit;
    let offset = 0;
    if (to === formats.cu8) {
      factor = "factor" in this.scale ? 1 / this.scale.factor : this.scale.divisor;
      offset = Math.fround(this.scale.offset) - limit;
    }
    if (to.bits <= 16 && (from.valueBytes < 4 || isFloat(from, 4))) {
      const values = this.#toSingles(source, singles.byteOffset, count);
      // The kernel works on four values at a time, and must not count what lies past the last sample.
      if (count % 4 !== 0) new Float32Array(singles.buffer, values + count * 4, 2).fill(0);
      this.saturated += this.#kernels.roundF32(values, integers.byteOffset, count, factor, offset, limit);
    } else {
      const values = this.#toDoubles(source, doubles.byteOffset, count);
      this.saturated += this.#kernels.roundF64(values, integers.byteOffset, count, factor, offset, limit);
    }
    this.#kernels.narrow(integers.byteOffset, target, count, to.valueBytes, flipOf(to));
  }

  /** Between cs16 and bytes, integer arithmetic mostly gives the same result, faster. Returns whether it did. */
  #shiftPiece(source: number, target: number, count: number): boolean {
    const { from, to, scale } = this;
    const bias = from === formats.cs16 ? byteBias(to, scale) : to === formats.cs16 ? byteBias(from, scale) : undefined;
    if (bias === undefined) return false;
    if (to === formats.cs16) this.#kernels.bytesToI16(source, target, count, flipOf(from), Math.round(bias));
    else {
      if (count % 8 !== 0) new Int16Array(this.input.buffer, source + count * 2, 8).fill(0);
      // Only without a bias can a value lie half-way, and then it goes to the even byte.
      const [half, tie] = bias === 0 ? [127, 1] : [Math.floor(128 - bias), 0];
      this.saturated += this.#kernels.i16ToBytes(source, target, count, flipOf(to), half, tie);
    }
    return true;
  }

  /** Returns where the float32 values are: at `target`, or at `source` if they needed no work. */
  #toSingles(source: number, target: number, count: number): number {
    const { from, scale } = this;
    const kernels = this.#kernels;
    const factor = 1 / fullScale(from);
    if (isFloat(from, 4)) return source;
    if (from === formats.cu8) {
      kernels.bytesToF32(source, target, count, 0, scale.offset, "factor" in scale ? scale.factor : 1);
      if ("divisor" in scale) kernels.divideF32(target, count, scale.divisor);
    } else if (from.valueBytes === 1) kernels.bytesToF32(source, target, count, -128, 128, factor);
    else if (from.valueBytes === 2) kernels.i16ToF32(source, target, count, flipOf(from), factor);
    else if (from.valueBytes === 3) kernels.i24ToF32(source, target, count);
    else if (from.valueBytes === 4) kernels.i32ToF32(source, target, count, flipOf(from), factor);
    else kernels.f64ToF32(source, target, count);
    return target;
  }

  /** As `#toSingles`, for float64. */
  #toDoubles(source: number, target: number, count: number): number {
    const { from } = this;
    if (isFloat(from, 8)) return source;
    if (from.valueBytes === 4 && from.kind !== "float") {
      this.#kernels.i32ToF64(source, target, count, flipOf(from), 1 / fullScale(from));
    } else {
      this.#kernels.f32ToF64(this.#toSingles(source, this.#buffers.singles.byteOffset, count), target, count);
    }
    return target;
  }
}
