import { bitwise, crc, encode, type Parser, parse, take, u24be, within } from "@bin/core";
import { concat } from "@bin/core/bytes";
import type { Group } from "./fields/groups.js";

export const crc24 = crc({ width: 24, polynomial: 0xfff409 });

/** Takes the parity off a frame's last three bytes, or puts it on: the two are the same. */
function toggleParity(frame: Uint8Array): Uint8Array {
  const body = frame.subarray(0, -3);
  return concat(body, encode(u24be, parse(u24be, frame.subarray(-3)) ^ crc24(body)));
}

/** A frame of `size` bytes whose last field is sent XORed with the parity of the rest. */
export const underParity = <T>(size: number, fields: Group<T>): Parser<T> =>
  within(take(size), bitwise(fields.parser), { decode: toggleParity, encode: toggleParity });
