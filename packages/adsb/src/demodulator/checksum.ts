// What the demodulator must know of a frame before it is worth parsing. It looks at millions of them, most of them noise.

import { crc24 } from "../messages/parity.js";
import { LONG_BITS } from "./kernel.js";

export const FORMAT_BITS = 5;

export const formatOf = (bytes: Uint8Array): number => bytes[0]! >> 3;

const threeBytes = (bytes: Uint8Array, at: number) => (bytes[at]! << 16) | (bytes[at + 1]! << 8) | bytes[at + 2]!;

/** The address of DF 11, 17 and 18. */
export const announcedAddress = (bytes: Uint8Array): number => threeBytes(bytes, 1);

/** A frame, and the part of it that the parity covers. Making a view costs more than the checksum, so they are kept. */
export interface FrameView {
  readonly bytes: Uint8Array;
  readonly body: Uint8Array;
}

export const viewOf = (bytes: Uint8Array): FrameView => ({ bytes, body: bytes.subarray(0, -3) });

/** What the sender laid over the parity: nothing, an interrogator's code, or its own address. */
export const remainderOf = ({ bytes, body }: FrameView): number => crc24(body) ^ threeBytes(bytes, body.length);

export function flip(bytes: Uint8Array, bit: number): void {
  bytes[bit >> 3]! ^= 0x80 >> (bit & 7);
}

/** How a wrong bit changes the remainder, by its distance from the end of a frame of either length. */
const CHANGES = Int32Array.from({ length: LONG_BITS }, (_, fromEnd) => {
  const bytes = new Uint8Array(LONG_BITS / 8);
  flip(bytes, LONG_BITS - 1 - fromEnd);
  return remainderOf(viewOf(bytes));
});

export const changeFrom = (bit: number, bits: number): number => CHANGES[bits - 1 - bit]!;

/** The one bit that would account for a remainder, or -1. */
export function bitBehind(remainder: number, bits: number): number {
  const fromEnd = CHANGES.indexOf(remainder);
  return fromEnd < 0 ? -1 : Math.max(-1, bits - 1 - fromEnd);
}
