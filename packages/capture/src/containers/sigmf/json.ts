// JSON as people save it, with integers past 2^53 as bigints.

import { isUtf8 } from "node:buffer";
import { IqError } from "@bin/dsp";
import { decodeText, encodingOf } from "../../headers/text.js";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Deeper values could be read, but not written again. */
const MAX_DEPTH = 256;

const LONG_INTEGER = /[:,[]\s*-?\d{16}/;

const parseNumber = (text: string) =>
  /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);

function placeOf(text: string, position: number): string {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
}

const isTooDeep = (value: unknown, depth: number): boolean =>
  typeof value === "object" &&
  value !== null &&
  (depth >= MAX_DEPTH || Object.values(value).some((item) => isTooDeep(item, depth + 1)));

async function parseText(text: string, name: string): Promise<unknown> {
  try {
    if (!LONG_INTEGER.test(text)) return JSON.parse(text);
  } catch {
    // The slower parser always tells where.
  }
  const { parse } = await import("lossless-json");
  try {
    return parse(text, null, { parseNumber, onDuplicateKey: ({ newValue }) => newValue });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const [, reason = error.message, position = 0] = /^(.*) at position (\d+)$/s.exec(error.message) ?? [];
    throw new IqError("bad-input", `${name}: ${placeOf(text, Number(position))}: broken JSON: ${reason}`);
  }
}

export async function parseJson(bytes: Uint8Array, name: string): Promise<unknown> {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-32")
    throw new IqError("bad-input", `${name}: this is not UTF-8 or UTF-16 text; save it as UTF-8`);
  const text = decodeText(bytes);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    throw new IqError(
      "bad-input",
      `${name}: ${placeOf(text, text.indexOf("\ufffd"))}: this is not UTF-8; save the file as UTF-8`,
    );
  }
  try {
    const value = await parseText(text, name);
    if (!isTooDeep(value, 0)) return value;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new IqError("limit", `${name}: the JSON nests past the limit of ${MAX_DEPTH} levels`);
}

export function formatJson(value: unknown): string {
  // JSON.stringify has no way to write a bigint's digits, so they pass through it as a string that no other can be.
  const mark = `bigint${Math.random().toString(36).slice(2)}`;
  const text = JSON.stringify(value, (_key, item) => (typeof item === "bigint" ? `${mark}:${item}` : item), 2);
  return `${text.replace(new RegExp(`"${mark}:(-?\\d+)"`, "g"), "$1")}\n`;
}
