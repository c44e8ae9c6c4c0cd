import { matchedLength } from "../../raw/literal.js";
import { UTF8 } from "../../text/encoding.js";
import { type Bits, wholeBytes } from "./bit-string.js";

/** How JavaScript holds a segment's value. Erlang has one kind of integer, and one kind of bit string. */
export type Form = "number" | "bigint" | "float" | "bytes" | "bits" | "text";

export type BitString = Uint8Array | Bits | string;

/** Values of different families never match, not even 1 and 1.0. */
export const familyOf = (form: Form) =>
  form === "float" ? "float" : form === "number" || form === "bigint" ? "integer" : "bit string";

export function toBits(value: BitString): Bits {
  if (typeof value === "string") return wholeBytes(UTF8.encode(value)!);
  return value instanceof Uint8Array ? wholeBytes(value) : value;
}

/** A value in another form of its family, or undefined if that form cannot hold it. */
export function recast(value: unknown, form: Form): unknown {
  if (form === "number" || form === "float") return Number(value);
  if (form === "bigint") return BigInt(value as number | bigint);
  const bits = toBits(value as BitString);
  if (form === "bits") return bits;
  if (bits.bitLength % 8 !== 0) return undefined;
  if (form === "bytes") return bits.bytes;
  const text = UTF8.decode(bits.bytes, 0, bits.bytes.length);
  return typeof text === "string" ? text : undefined;
}

/** Whether two values of one form are equal. */
export function same(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  const { bytes, bitLength } = toBits(a as BitString);
  const other = toBits(b as BitString);
  return bitLength === other.bitLength && matchedLength(bytes, 0, other.bytes, bytes.length) === bytes.length;
}
