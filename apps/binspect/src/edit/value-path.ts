// Paths into a value. They are those of the tree, except where a `map` has reshaped it.

import { isDeepStrictEqual } from "node:util";
import { formatPath, type Key, labelOf } from "../base/path.js";
import { counted, spacedHex } from "../base/words.js";
import type { Field } from "../tree/field.js";
import type { Details } from "../tree/messages.js";
import { isList, kindOf } from "../tree/preview.js";
import { jsonPieces } from "./to-json.js";

const LONGEST_TYPED = 2 ** 16;

const has = (value: unknown, key: Key) =>
  isList(value)
    ? typeof key === "number" && key < value.length
    : kindOf(value) === "group" && Object.hasOwn(value as object, key);

export function valueAt(top: unknown, keys: readonly Key[]): { value: unknown } | undefined {
  let value = top;
  for (const key of keys) {
    if (!has(value, key)) return undefined;
    value = (value as Record<Key, unknown>)[key];
  }
  return { value };
}

/** Says that a path leads nowhere, and what there is where it ends. */
export function noSuchField(keys: readonly Key[], reached: number, items: number, names: readonly string[]): string {
  const listed = names.slice(0, 24).map(labelOf).join(", ") + (names.length > 24 ? ", ..." : "");
  const holds = items > 0 ? counted(items, "item") : listed || "no fields";
  return `there is no ${formatPath(keys)}: ${formatPath(keys.slice(0, reached)) || "the file"} has ${holds}`;
}

export function missingPath(top: unknown, keys: readonly Key[]): string {
  const reached = keys.findIndex((_, index) => !valueAt(top, keys.slice(0, index + 1)));
  const { value } = valueAt(top, keys.slice(0, reached))!;
  if (isList(value)) return noSuchField(keys, reached, value.length, []);
  return noSuchField(keys, reached, 0, kindOf(value) === "group" ? Object.keys(value as object) : []);
}

export function whyFixed({ chain, part }: Field): string | undefined {
  if (chain[0]!.part.fault || part.fault) return "Only what parses can be edited.";
  const role = chain.find((field) => field.part.role !== "field")?.part.role;
  if (role === "padding") return "The grammar passes over these bytes.";
  if (role) return "It is worked out when the file is written.";
  const found = valueAt(
    chain[0]!.part.value,
    chain.slice(1).map((field) => field.part.key),
  );
  const isThere = found && (kindOf(part.value) === "group" || isDeepStrictEqual(found.value, part.value));
  return isThere ? undefined : "The grammar makes another value of it. Edit a field around it.";
}

/** How the page lets a field be typed. */
export function editing(field: Field): Pick<Details, "typed" | "whyFixed"> {
  const why = whyFixed(field);
  if (why) return { whyFixed: why };
  const { value } = field.part;
  let text = "";
  try {
    for (const piece of jsonPieces(value)) {
      text += piece;
      if (text.length > LONGEST_TYPED) return { whyFixed: "It is too long to edit here." };
    }
  } catch {
    return { whyFixed: "Only what parses can be edited." };
  }
  if (value instanceof Uint8Array) return { typed: { text: spacedHex(value), isText: true } };
  if (typeof value === "bigint") return { typed: { text: String(value), isText: false } };
  // A box of one line would drop a line break, and hide other control characters.
  const isText = typeof value === "string" && !/[\p{C}\p{Zl}\p{Zp}]/u.test(value);
  return { typed: { text: isText ? value : text, isText } };
}
