import wasm from "../../generated/sort.js";
import { type Kernel, loadKernel } from "../../wasm/kernel.js";

const MOST_VALUES = 2 ** 16;

let kernel: Kernel<{ sort(values: number, count: number): void }, "values"> | undefined;

const loaded = () => (kernel ??= loadKernel(wasm, { values: 4 * MOST_VALUES }));

/** Room for this many values, to fill and give to `sort`. The next call may hand out the same room. */
export function roomToSort(count: number): Float32Array {
  if (count > MOST_VALUES) return new Float32Array(count);
  const { buffer, byteOffset } = loaded().buffers.values;
  return new Float32Array(buffer, byteOffset, count);
}

/** Sorts in place, and what lies in `roomToSort` many times as fast as the typed array's own sort. */
export function sort(values: Float32Array): Float32Array {
  const { exports, buffers } = loaded();
  if (values.buffer !== buffers.values.buffer) return values.sort();
  exports.sort(values.byteOffset, values.length);
  return values;
}
