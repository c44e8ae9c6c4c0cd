// A value as JSON. Bytes are hex, and a number that JSON cannot hold is text.

import { isList } from "../tree/preview.js";

const LONG_LIST = 256;
const SLICE = 2 ** 20;

/** Node's own is ten times as quick as `toHex`. */
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");

function plain(value: unknown): unknown {
  if (typeof value === "bigint") return -(2n ** 53n) <= value && value <= 2n ** 53n ? Number(value) : String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value !== "object") return value;
  if (value instanceof Uint8Array) return hexOf(value);
  return value instanceof Map || value instanceof Set || (isList(value) && !Array.isArray(value))
    ? Array.from(value as Iterable<unknown>)
    : value;
}

export const toJson = (value: unknown): string =>
  // Not from `given`, in which a Buffer has already become an object.
  JSON.stringify(value, function (this: Record<string, unknown>, key, given) {
    return plain(ArrayBuffer.isView(this[key]) ? this[key] : given);
  }) ?? "null";

/** The same in pieces, since the whole may be longer than any string. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (value instanceof Uint8Array) {
    yield '"';
    for (let at = 0; at < value.length; at += SLICE) yield hexOf(value.subarray(at, at + SLICE));
    yield '"';
  } else if (isList(value)) {
    yield "[";
    for (let index = 0; index < value.length; index++) {
      if (index > 0) yield ",";
      if (value.length > LONG_LIST) yield toJson(value[index]);
      else yield* jsonPieces(value[index]);
    }
    yield "]";
  } else if (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype) {
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    yield "{";
    for (const [index, [key, field]] of entries.entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
      yield* jsonPieces(field);
    }
    yield "}";
  } else yield toJson(value);
}
