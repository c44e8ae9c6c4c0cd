import type { EnumSpec, TypeSpec } from "../spec/model.js";

/** Both ends are included. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** Its range says which of JavaScript's operators are exact for it. Only a switch gives one that may be `either`. */
export interface Integer extends Range {
  readonly kind: "integer";
  readonly as: "number" | "bigint" | "either";
}

export type Type = { readonly isOptional?: boolean } & (
  | Integer
  | { readonly kind: "float" | "boolean" | "string" | "bytes" | "stream" }
  | { readonly kind: "enum"; readonly spec: EnumSpec; readonly code: Integer }
  | { readonly kind: "user"; readonly spec: TypeSpec }
  | { readonly kind: "list"; readonly item: Type }
  /** With no options, anything at all. */
  | { readonly kind: "union"; readonly options: readonly Type[] }
);

export const FLOAT: Type = { kind: "float" };
export const BOOLEAN: Type = { kind: "boolean" };
export const STRING: Type = { kind: "string" };
export const BYTES: Type = { kind: "bytes" };
export const STREAM: Type = { kind: "stream" };
export const UNKNOWN: Type = { kind: "union", options: [] };

export const bitRange = (width: number, isSigned: boolean): Range =>
  isSigned
    ? { min: -(1n << BigInt(width - 1)), max: (1n << BigInt(width - 1)) - 1n }
    : { min: 0n, max: (1n << BigInt(width)) - 1n };

export const SAFE: Range = { min: BigInt(Number.MIN_SAFE_INTEGER), max: BigInt(Number.MAX_SAFE_INTEGER) };

export const isWithin = (inner: Range, outer: Range) => inner.min >= outer.min && inner.max <= outer.max;

export function spanOf(...values: bigint[]): Range {
  const sorted = values.sort((a, b) => Math.sign(Number(a - b)));
  return { min: sorted[0]!, max: sorted.at(-1)! };
}

/** A number if every value in the range is exact as one. */
export const integer = ({ min, max }: Range): Integer => ({
  kind: "integer",
  as: isWithin({ min, max }, SAFE) ? "number" : "bigint",
  min,
  max,
});

export const NUMBER = integer(SAFE);
export const BYTE = integer(bitRange(8, false));
export const COUNT = integer(bitRange(31, false));
export const OFFSET = integer(bitRange(44, false));
/** Kaitai does not cut an argument down to its parameter's width, so a parameter may hold more than it says. */
export const PARAMETER = integer(bitRange(49, true));

export const optional = (type: Type, isOptional = true): Type =>
  isOptional === Boolean(type.isOptional) ? type : { ...type, isOptional };

export const isNumeric = ({ kind }: Type) => kind === "integer" || kind === "float";

const joined = (a: Integer, b: Integer): Integer => ({
  kind: "integer",
  as: a.as === b.as ? a.as : "either",
  ...spanOf(a.min, a.max, b.min, b.max),
});

/** The one type of a kind that holds both, if there is one. */
function merged(a: Type, b: Type): Type | undefined {
  if (a.kind === "integer" && b.kind === "integer") return joined(a, b);
  if (a.kind === "enum" && b.kind === "enum")
    return a.spec === b.spec ? { ...a, code: joined(a.code, b.code) } : undefined;
  if (a.kind === "user" && b.kind === "user") return a.spec === b.spec ? a : undefined;
  if (a.kind === "list" && b.kind === "list") return { kind: "list", item: unionOf([a.item, b.item]) };
  if (a.kind === b.kind) return a;
  const isNumber = (type: Type) => type.kind === "float" || (type.kind === "integer" && type.as === "number");
  return isNumber(a) && isNumber(b) ? FLOAT : undefined;
}

export const optionsOf = (type: Type) => (type.kind === "union" ? type.options : [type]);

export function unionOf(types: readonly Type[]): Type {
  if (types.some((type) => optionsOf(type).length === 0)) return UNKNOWN;
  const options: Type[] = [];
  for (const type of types.flatMap(optionsOf).map((option) => optional(option, false))) {
    const at = options.findIndex((option) => merged(option, type));
    if (at < 0) options.push(type);
    else options[at] = merged(options[at]!, type)!;
  }
  const union: Type = options.length === 1 ? options[0]! : { kind: "union", options };
  return optional(
    union,
    types.some((type) => type.isOptional),
  );
}

/** Whether a value of one type may be passed for a parameter of another. */
export function isAssignable(from: Type, to: Type): boolean {
  if (to.kind === "union") return true;
  if (to.kind === "float") return isNumeric(from);
  if (from.kind === "list" && to.kind === "list") return from.item === UNKNOWN || isAssignable(from.item, to.item);
  return from.kind === to.kind && (from as { spec?: unknown }).spec === (to as { spec?: unknown }).spec;
}

/** Whether every integer that one type may hold is in the range of another's. */
export function fitsIn(from: Type, to: Type): boolean {
  if (from.kind === "list" && to.kind === "list") return fitsIn(from.item, to.item);
  if (from.kind === "enum" && to.kind === "enum") return fitsIn(from.code, to.code);
  return from.kind !== "integer" || to.kind !== "integer" || isWithin(from, to);
}

export function describe(type: Type): string {
  if (type.kind === "enum") return `the enum ${type.spec.id}`;
  if (type.kind === "user") return `the type ${type.spec.id}`;
  if (type.kind === "union") return "a value that may have several types";
  return type.kind === "bytes" ? "bytes" : type.kind === "integer" ? "an integer" : `a ${type.kind}`;
}
