// Numbers and bytes as the terminal and the page both show them.

import { fromHex, toHex } from "@bin/core/bytes";

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const spacedHex = (bytes: Uint8Array) => toHex(bytes).replace(/..(?=.)/g, "$& ");

/** Undefined unless the text is pairs of hex digits, perhaps with spaces anywhere. */
export function typedHex(text: string): Uint8Array | undefined {
  const digits = text.replace(/\s+/g, "");
  return digits.length % 2 === 1 || /[^\da-f]/i.test(digits) ? undefined : fromHex(digits);
}

/** How many digits the offsets in so many bytes are written with. */
export const digitsFor = (size: number) => Math.max(4, size.toString(16).length);

/** In hex, and then `.3` if it is three bits into that byte. */
export function offsetText(offset: number, digits = 0): string {
  const bit = (offset % 1) * 8;
  return Math.floor(offset).toString(16).padStart(digits, "0") + (bit > 0 ? `.${bit}` : "");
}

export const sizeText = (size: number) => (size % 1 > 0 ? counted(8 * size, "bit") : counted(size, "byte"));

export interface BitRange {
  readonly start: number;
  readonly end: number;
  readonly order: "msb" | "lsb";
}

/** Which digits of the byte at `offset`, written in binary, a range has: the first, and the one after the last. */
export function digitsIn({ start, end, order }: BitRange, offset: number): [from: number, to: number] {
  const [from, to] = [start, end].map((edge) => Math.min(Math.max(8 * (edge - offset), 0), 8)) as [number, number];
  return order === "msb" ? [from, to] : [8 - to, 8 - from];
}

export const binaryOf = (byte: number) => byte.toString(2).padStart(8, "0");
