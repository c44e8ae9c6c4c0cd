import { quote } from "../../show.js";
import type { Tokens } from "./tokens.js";

export type Utf = "utf8" | "utf16" | "utf32";
export type SegmentType = "integer" | "float" | "binary" | Utf | "grapheme" | "string";

/** What follows a segment's slash. */
export interface Specifiers {
  type?: SegmentType;
  sign?: "signed" | "unsigned";
  order?: "big" | "little" | "native";
  unit?: number;
}

const WORDS = new Map<string, Specifiers>([
  ["integer", { type: "integer" }],
  ["float", { type: "float" }],
  ["binary", { type: "binary" }],
  ["bytes", { type: "binary", unit: 8 }],
  ["bits", { type: "binary", unit: 1 }],
  ["bitstring", { type: "binary", unit: 1 }],
  ["utf8", { type: "utf8" }],
  ["utf16", { type: "utf16" }],
  ["utf32", { type: "utf32" }],
  ["grapheme", { type: "grapheme" }],
  ["string", { type: "string" }],
  ["signed", { sign: "signed" }],
  ["unsigned", { sign: "unsigned" }],
  ["big", { order: "big" }],
  ["little", { order: "little" }],
  ["native", { order: "native" }],
]);

function readUnit(tokens: Tokens): number {
  if (!tokens.accept(":")) throw tokens.unexpected('":", as in unit:8');
  const unit = tokens.next;
  if (unit.kind !== "integer" || unit.value < 1 || unit.value > 256) throw tokens.unexpected("a unit from 1 to 256");
  tokens.take();
  return Number(unit.value);
}

function readOne(tokens: Tokens): Specifiers {
  if (tokens.next.kind !== "name") throw tokens.unexpected("a type, such as binary");
  const { text, at } = tokens.take();
  if (text === "unit") return { unit: readUnit(tokens) };
  const meaning = WORDS.get(text);
  if (meaning) return meaning;
  const hint =
    text === "size" ? "a size goes before the slash, as in x:16" : `use ${[...WORDS.keys()].join(", ")} or unit:N`;
  throw tokens.fault(at, `unknown type ${quote(text)}; ${hint}`);
}

/** Reads `integer-little-unit:8` and the like. A specifier may be repeated, but not contradicted. */
export function readSpecifiers(tokens: Tokens): Specifiers {
  const all: Specifiers = {};
  do {
    const { at } = tokens.next;
    const one = readOne(tokens);
    for (const key of Object.keys(one) as (keyof Specifiers)[]) {
      if (key in all && all[key] !== one[key]) {
        throw tokens.fault(at, `the ${key} is given twice, as ${all[key]} and as ${one[key]}`);
      }
    }
    Object.assign(all, one);
  } while (tokens.accept("-"));
  return all;
}
