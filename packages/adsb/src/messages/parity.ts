import { bitwise, crc, type Parser, take, within } from "@bin/core";
import type { Group } from "./fields/groups.js";

export const crc24 = crc({ width: 24, polynomial: 0xfff409 });

/** Takes the parity off a frame's last three bytes, or puts it on: the two are the same. */
function toggleParity(frame: Uint8Array): Uint8Array {
  const toggled = new Uint8Array(frame);
  let parity = crc24(frame.subarray(0, -3));
  for (let at = frame.length - 1; parity > 0; at--, parity >>= 8) toggled[at]! ^= parity;
  return toggled;
}

/** A frame of `size` bytes whose last field is sent XORed with the parity of the rest. */
export const underParity = <T>(size: number, fields: Group<T>): Parser<T> =>
  within(take(size), bitwise(fields.parser), { decode: toggleParity, encode: toggleParity });
