import { count, type Operand, operand, subject } from "./arguments.js";

function fillOf(what: string, byte: Operand): number {
  const bytes = operand(what, byte);
  if (bytes.length === 1) return bytes[0]!;
  throw new RangeError(`${what} needs one byte as padding, not ${bytes.length}`);
}

function pad(what: string, bytes: Uint8Array, length: number, byte: Operand, leading: boolean) {
  const result = new Uint8Array(Math.max(bytes.length, count(`${what}: the length`, length))).fill(fillOf(what, byte));
  result.set(bytes, leading ? result.length - bytes.length : 0);
  return result;
}

/** A new array of at least `length` bytes, filled out at the start. */
export const padLeading = (bytes: Uint8Array, length: number, byte: Operand = 0) =>
  pad("padLeading", subject(bytes), length, byte, true);

/** A new array of at least `length` bytes, filled out at the end. */
export const padTrailing = (bytes: Uint8Array, length: number, byte: Operand = 0) =>
  pad("padTrailing", subject(bytes), length, byte, false);

/** A view without the run of `byte` at the start. */
export function trimLeading(bytes: Uint8Array, byte: Operand = 0): Uint8Array {
  const [all, fill] = [subject(bytes), fillOf("trimLeading", byte)];
  let start = 0;
  while (start < all.length && all[start] === fill) start++;
  return all.subarray(start);
}

/** A view without the run of `byte` at the end. */
export function trimTrailing(bytes: Uint8Array, byte: Operand = 0): Uint8Array {
  const [all, fill] = [subject(bytes), fillOf("trimTrailing", byte)];
  let end = all.length;
  while (end > 0 && all[end - 1] === fill) end--;
  return all.subarray(0, end);
}
