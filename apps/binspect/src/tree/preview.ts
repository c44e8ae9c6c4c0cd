// A value in one short line. It reads no `onDemand` field.

import { printable } from "@bin/app-kit/text";
import type { Part } from "@bin/core/debug";
import { labelOf } from "../base/path.js";
import { counted, spacedHex } from "../base/words.js";
import type { ValueKind } from "./messages.js";

const LONGEST = 160;

/** Stands for a value of which only the preview has been kept. */
export class Previewed {
  constructor(
    readonly text: string,
    readonly kind: ValueKind,
  ) {}
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

export function kindOf(value: unknown): ValueKind {
  if (value instanceof Previewed) return value.kind;
  if (typeof value === "number" || typeof value === "bigint") return "number";
  if (typeof value === "string") return "text";
  if (value instanceof Uint8Array) return "bytes";
  return typeof value === "object" && value !== null && !(value instanceof Date) ? "group" : "other";
}

const quoted = (text: string, room: number) =>
  text.length > room ? `${JSON.stringify(text.slice(0, room)).slice(0, -1)}…` : JSON.stringify(text);

function bytesPreview(bytes: Uint8Array): string {
  const head = bytes.subarray(0, 61);
  const isText = head.every((byte) => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13);
  const shown = isText
    ? quoted(String.fromCharCode(...head), 60)
    : spacedHex(head.subarray(0, 8)) + (head.length > 8 ? " …" : "");
  return counted(bytes.length, "byte") + (bytes.length > 0 ? `: ${shown}` : "");
}

function groupPreview(value: object, depth: number): string {
  const list = isList(value) ? value : undefined;
  if (depth > 2 || (list && depth > 0)) return list ? `[${counted(list.length, "item")}]` : "{…}";
  if (list && kindOf(list[0]) === "group") return counted(list.length, "item");
  if (value instanceof Map || value instanceof Set) return counted(value.size, "item");
  const keys = list ? undefined : Object.keys(value);
  const count = (list ?? keys!).length;
  const parts = [];
  for (let index = 0, length = 0; index < count && length < LONGEST; index++) {
    const key = keys?.[index] ?? index;
    const field = Object.getOwnPropertyDescriptor(value, key);
    if (field?.value === undefined && !list) continue;
    parts.push((list ? "" : `${labelOf(key)}: `) + valuePreview(field?.value, depth + 1));
    length += parts.at(-1)!.length + 2;
  }
  if (!list && parts.length === 0) return count > 0 ? "{…}" : "{}";
  return list ? `${counted(count, "item")}${count > 0 ? `: ${parts.join(", ")}` : ""}` : `{ ${parts.join(", ")} }`;
}

function valuePreview(value: unknown, depth: number): string {
  if (value instanceof Previewed) return value.text;
  if (typeof value === "string") return quoted(value, depth > 0 ? 40 : LONGEST - 10);
  if (value instanceof Uint8Array) return depth > 0 ? counted(value.length, "byte") : bytesPreview(value);
  if (value instanceof Date) return String(value.toJSON());
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return groupPreview(value, depth);
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Checksums are spoken of in hex. */
export const previewOf = ({ role, value }: Part) =>
  role === "checksum" && kindOf(value) === "number" ? `0x${(value as number).toString(16)}` : preview(value);

export function preview(value: unknown): string {
  const text = value === undefined ? "" : valuePreview(value, 0);
  return printable(text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text);
}
