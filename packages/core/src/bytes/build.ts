import { count, type Operand, operand, subject } from "./arguments.js";

/** A new array of the parts in order. They may be given one by one, or as a list. */
export function concat(...parts: readonly (Operand | readonly Operand[])[]): Uint8Array<ArrayBuffer> {
  const pieces = parts.flat().map((piece) => operand("concat", piece));
  const result = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let written = 0;
  for (const piece of pieces) {
    result.set(piece, written);
    written += piece.length;
  }
  return result;
}

/** A new array: `bytes`, then `suffix`. */
export const append = (bytes: Uint8Array, suffix: Operand) => concat(subject(bytes), operand("append", suffix));

/** A new array: `prefix`, then `bytes`. */
export const prepend = (bytes: Uint8Array, prefix: Operand) => concat(operand("prepend", prefix), subject(bytes));

/** A new array of `bytes`, so many times over. */
export function repeat(bytes: Uint8Array, times: number): Uint8Array<ArrayBuffer> {
  const unit = subject(bytes);
  const result = new Uint8Array(unit.length * count("repeat: the count", times));
  if (times > 0) result.set(unit);
  for (let filled = unit.length; filled < result.length; filled *= 2) result.copyWithin(filled, 0, filled);
  return result;
}

/** A new array, last byte first. */
export const reverse = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => subject(bytes).slice().reverse();
