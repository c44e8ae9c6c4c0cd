// Signals for tests, worked out in float64 with none of the code under test.

import type { Filter } from "./filter.js";

/** `frequency` is in cycles a sample. */
export function tone(count: number, frequency: number, amplitude = 1): Float32Array {
  const samples = new Float32Array(2 * count);
  for (let index = 0; index < count; index++) {
    const angle = 2 * Math.PI * ((frequency * index) % 1);
    samples[2 * index] = amplitude * Math.cos(angle);
    samples[2 * index + 1] = amplitude * Math.sin(angle);
  }
  return samples;
}

/** Seeded white Gaussian noise whose mean |z|² is `power`. */
export function noise(count: number, power: number, seed = 1): Float32Array {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const samples = new Float32Array(2 * count);
  for (let at = 0; at < samples.length; at += 2) {
    const size = Math.sqrt(-power * Math.log(uniform()));
    const angle = 2 * Math.PI * uniform();
    samples[at] = size * Math.cos(angle);
    samples[at + 1] = size * Math.sin(angle);
  }
  return samples;
}

/** Adds `signal` to `base` from sample `start`, and returns `base`. */
export function addAt(base: Float32Array, start: number, signal: Float32Array): Float32Array {
  for (let at = 0; at < signal.length; at++) base[2 * start + at]! += signal[at]!;
  return base;
}

/** Cuts samples into blocks whose sizes cycle through `sizes`. */
export function* cut(samples: Float32Array, sizes: readonly number[]): Generator<Float32Array> {
  for (let at = 0, turn = 0; at < samples.length; turn++) {
    const end = at + 2 * sizes[turn % sizes.length]!;
    yield samples.subarray(at, end);
    at = end;
  }
}

export function joined(blocks: Iterable<Float32Array>): Float32Array {
  const copies = Array.from(blocks, (block) => Buffer.from(block.slice().buffer));
  return new Float32Array(new Uint8Array(Buffer.concat(copies)).buffer);
}

export function runFilter(filter: Filter, samples: Float32Array, sizes = [32768]): Float32Array {
  function* outputs() {
    for (const block of cut(samples, sizes)) yield* filter.push(block);
    yield* filter.end();
  }
  return joined(outputs());
}

/** The largest distance between corresponding samples, leaving out `margin` samples at each end. */
export function largestError(actual: Float32Array, expected: Float32Array, margin = 0): number {
  if (actual.length <= 4 * margin) throw new RangeError("the margins leave nothing to compare");
  let largest = 0;
  for (let at = 2 * margin; at < actual.length - 2 * margin; at += 2) {
    largest = Math.max(largest, Math.hypot(actual[at]! - expected[at]!, actual[at + 1]! - expected[at + 1]!));
  }
  return largest;
}

export const sameBits = (a: Float32Array, b: Float32Array): boolean =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));
