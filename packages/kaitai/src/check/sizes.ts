// Sizes in bits that are the same for every input. Any other is undefined.

import type { Expression } from "../expression/syntax.js";
import { findType } from "../spec/lookup.js";
import { type Format, formatsOf, mayMatchNoCase, type ReadField, regionFor, type TypeSpec } from "../spec/model.js";

export function statedNumber({ syntax }: Expression): number | undefined {
  const numberIn = (node: Expression["syntax"]): number => {
    if (node.op === "literal" && typeof node.value === "bigint") return Number(node.value);
    if (node.op !== "binary") return Number.NaN;
    const [a, b] = [numberIn(node.left), numberIn(node.right)];
    return node.operator === "+" ? a + b : node.operator === "-" ? a - b : node.operator === "*" ? a * b : Number.NaN;
  };
  const value = numberIn(syntax);
  return Number.isSafeInteger(value) && value >= 0 ? value : undefined;
}

const times = (count: number | undefined, size: number | undefined) =>
  count === undefined || size === undefined ? undefined : count * size;

export function bitsOfFormat(format: Format, from: TypeSpec): number | undefined {
  if (format.kind === "number") return 8 * format.size;
  if (format.kind === "bits") return format.width;
  if (format.kind === "contents") return 8 * format.bytes.length;
  const type = format.kind === "user" ? findType(format.path, from) : undefined;
  return type && bitsOfType(type);
}

export function bitsOfItem(field: ReadField, format: Format): number | undefined {
  const region = regionFor(field, format);
  if (!region) return bitsOfFormat(format, field.owner);
  return typeof region.size === "object" ? times(statedNumber(region.size), 8) : undefined;
}

export function bitsOfField(field: ReadField): number | undefined {
  const { repeat } = field;
  const sizes = formatsOf(field).map((format) => bitsOfItem(field, format));
  if (mayMatchNoCase(field) || new Set(sizes).size !== 1) return undefined;
  return repeat ? times(repeat.kind === "expr" ? statedNumber(repeat.expression) : undefined, sizes[0]) : sizes[0];
}

const known = new WeakMap<TypeSpec, number | undefined>();

export function bitsOfType(type: TypeSpec): number | undefined {
  if (known.has(type)) return known.get(type);
  known.set(type, undefined);
  let total = 0;
  for (const [index, field] of type.seq.entries()) {
    const size = field.condition ? undefined : bitsOfField(field);
    if (size === undefined) return undefined;
    const endsBits = field.format.kind !== "bits" && type.seq[index - 1]?.format.kind === "bits";
    total = (endsBits ? 8 * Math.ceil(total / 8) : total) + size;
  }
  return known.set(type, total).get(type);
}
