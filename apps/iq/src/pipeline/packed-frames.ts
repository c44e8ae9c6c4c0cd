// Frames on their way to another thread. Copying each as an object would take as long as decoding it.

import type { RawFrame } from "@bin/adsb/internal";

/** For each frame: five numbers, and room for 16 bytes. */
const NUMBERS = 5;
const SIZE = NUMBERS + 2;

export function packFrames(frames: readonly RawFrame[]): Float64Array {
  const numbers = new Float64Array(SIZE * frames.length);
  const all = new Uint8Array(numbers.buffer);
  for (const [index, { start, startSeconds, powerDbfs, repairedBits, bytes }] of frames.entries()) {
    numbers.set([start, startSeconds, powerDbfs, repairedBits, bytes.length], SIZE * index);
    all.set(bytes, 8 * (SIZE * index + NUMBERS));
  }
  return numbers;
}

export function unpackFrames(numbers: Float64Array): RawFrame[] {
  const { buffer } = numbers;
  const frames: RawFrame[] = [];
  for (let at = 0; at < numbers.length; at += SIZE) {
    frames.push({
      start: numbers[at]!,
      startSeconds: numbers[at + 1]!,
      powerDbfs: numbers[at + 2]!,
      repairedBits: numbers[at + 3]!,
      bytes: new Uint8Array(buffer, 8 * (at + NUMBERS), numbers[at + 4]),
    });
  }
  return frames;
}
