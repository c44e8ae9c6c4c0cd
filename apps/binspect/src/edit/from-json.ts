// The inverse of `toJson`. JSON cannot tell bytes from text, so the value that is being replaced decides.

import { Problem } from "../base/problem.js";
import { typedHex } from "../base/words.js";
import { isList } from "../tree/preview.js";

type Fields = Record<string, unknown>;

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;

/** An integer that a number would round. */
class Exact {
  constructor(readonly digits: string) {}
}

function parseExactly(json: string): unknown {
  const marked = json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
    /^-?[1-9]\d{15,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `{"\\u0000":"${token}"}` : token,
  );
  return JSON.parse(marked, (_, value) =>
    isObject(value) && "\0" in value ? new Exact(value["\0"] as string) : value,
  );
}

function integerLike(given: unknown): unknown {
  if (typeof given === "string") return /^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(given) ? BigInt(given) : given;
  return Number.isSafeInteger(given) ? BigInt(given as number) : given;
}

function numberLike(given: unknown): unknown {
  return typeof given === "string" && /^(0x[\da-f]+|0b[01]+|NaN|-?Infinity)$/i.test(given) ? Number(given) : given;
}

function listLike(given: unknown[], old: unknown): unknown {
  if (old instanceof Map) return new Map(listLike(given, [...old]) as []);
  if (old instanceof Set) return new Set(listLike(given, [...old]) as []);
  const olds = isList(old) ? old : [];
  // A new item takes after one of the same case.
  const modelFor = (item: unknown, index: number) =>
    (isObject(item) && "tag" in item && Array.from(olds).find((other) => isObject(other) && other.tag === item.tag)) ||
    (olds[index] ?? olds[0]);
  const items = given.map((item, index) => like(item, modelFor(item, index)));
  if (!ArrayBuffer.isView(old)) return items;
  const typed = (old.constructor as unknown as { from(items: unknown[]): ArrayLike<unknown> }).from(items);
  const isFloat = old instanceof Float32Array;
  const wrong = items.findIndex(
    (item, index) => !Object.is(isFloat && typeof item === "number" ? Math.fround(item) : item, typed[index]),
  );
  if (wrong >= 0) throw new Problem(`${JSON.stringify(given[wrong])} does not fit in a ${old.constructor.name}`);
  return typed;
}

function like(given: unknown, old: unknown): unknown {
  if (given instanceof Exact) return typeof old === "number" ? Number(given.digits) : BigInt(given.digits);
  if (typeof old === "bigint") return integerLike(given);
  if (typeof old === "number") return numberLike(given);
  if (old instanceof Date && typeof given === "string") return new Date(given);
  if (old instanceof Uint8Array && typeof given === "string") {
    const bytes = typedHex(given);
    if (!bytes) throw new Problem('bytes are written as pairs of hex digits, such as "00ff"');
    return bytes;
  }
  if (Array.isArray(given)) return listLike(given, old);
  if (!isObject(given)) return given === null && old !== null ? undefined : given;
  const model = isObject(old) ? old : {};
  return Object.fromEntries(Object.entries(given).map(([key, field]) => [key, like(field, model[key])]));
}

export const fromJson = (json: string, old: unknown): unknown => like(parseExactly(json), old);
