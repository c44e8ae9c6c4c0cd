import { integer, position, subject } from "./arguments.js";

/** The byte at `index`, or `undefined` outside. A negative index counts from the end. */
export const at = (bytes: Uint8Array, index: number): number | undefined =>
  subject(bytes).at(integer("at: the index", index));

/** The first byte, if there is one. */
export const first = (bytes: Uint8Array): number | undefined => at(bytes, 0);

/** The last byte, if there is one. */
export const last = (bytes: Uint8Array): number | undefined => at(bytes, -1);

/** A view of the first `count` bytes; if `count` is negative, of the last. */
export function take(bytes: Uint8Array, count: number): Uint8Array {
  return integer("take: the count", count) < 0 ? subject(bytes).subarray(count) : subject(bytes).subarray(0, count);
}

/** A view without the first `count` bytes; if `count` is negative, without the last. */
export function drop(bytes: Uint8Array, count: number): Uint8Array {
  return integer("drop: the count", count) < 0 ? subject(bytes).subarray(0, count) : subject(bytes).subarray(count);
}

/**
 * A view of `length` bytes from `start`; if `length` is negative, of those before it. A negative `start` counts from the
 * end. The start is clamped first, and then the length.
 */
export function part(bytes: Uint8Array, start: number, length: number): Uint8Array {
  const all = subject(bytes);
  const from = position("part: the position", start, all.length);
  const to = Math.max(from + integer("part: the length", length), 0);
  return all.subarray(Math.min(from, to), Math.max(from, to));
}

/** Views of the bytes before `index` and from it on. A negative index counts from the end. */
export function splitAt(bytes: Uint8Array, index: number): [Uint8Array, Uint8Array] {
  const all = subject(bytes);
  const middle = position("splitAt: the position", index, all.length);
  return [all.subarray(0, middle), all.subarray(middle)];
}
