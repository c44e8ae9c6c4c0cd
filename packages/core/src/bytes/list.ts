import { show } from "../show.js";
import { byteOf, subject } from "./arguments.js";

/** A new array of these values. One outside 0-255 is a RangeError, where `Uint8Array.from` would wrap it. */
export function fromList(values: Iterable<number>): Uint8Array<ArrayBuffer> {
  if (!values?.[Symbol.iterator]) throw new TypeError(`fromList needs a list of numbers, not ${show(values)}`);
  return Uint8Array.from(values, (value, index) =>
    typeof value === "number" && (value & 0xff) === value ? value : byteOf(`fromList: item ${index}`, value),
  );
}

/** The bytes as an ordinary array. */
export const toList = (bytes: Uint8Array): number[] => Array.from(subject(bytes));
