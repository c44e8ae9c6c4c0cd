import { type Chunk, toBytes } from "./chunk.js";

/** Bytes to look for: a string is read as UTF-8, and a number is one byte. */
export type BytePattern = Chunk | string | number | readonly number[];

const isByte = (value: unknown) => typeof value === "number" && value === (value & 0xff);

/** A copy of the pattern's bytes. `name` says which argument it is. */
export function patternBytes(name: string, pattern: BytePattern): Uint8Array {
  let bytes: Uint8Array | undefined;
  if (typeof pattern === "string") bytes = new TextEncoder().encode(pattern);
  else if (typeof pattern === "number" || Array.isArray(pattern)) {
    const list = [pattern].flat();
    if (!list.every(isByte)) throw new RangeError(`${name} must hold only whole numbers from 0 to 255`);
    bytes = Uint8Array.from(list);
  } else bytes = toBytes(pattern)?.slice();
  if (!bytes) throw new TypeError(`${name} must be bytes, a byte or a string`);
  if (bytes.length === 0) throw new RangeError(`${name} is empty`);
  return bytes;
}
