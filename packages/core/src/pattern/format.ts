import type { Format } from "./segments/choose.js";
import { fault } from "./syntax/fault.js";
import type { Segment } from "./syntax/segments.js";
import type { SegmentType } from "./syntax/specifiers.js";
import type { Form } from "./values/forms.js";

const NATIVE_IS_LITTLE = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[0] === 1)();

/** A segment's format, before its size is worked out. */
export interface Declared extends Omit<Format, "extent"> {
  /** Undefined for a type that tells its own size. */
  readonly unit: number | undefined;
}

/** `infer.ts` must agree with this. */
function formOf(type: SegmentType, { size, unit }: Segment): Form {
  if (type === "float") return "float";
  if (type === "string" || type === "grapheme") return "text";
  if (type === "binary") return (unit ?? 8) % 8 === 0 ? "bytes" : "bits";
  if (!size) return "number";
  const small = size.literal && size.expression.kind === "number" && size.expression.value <= 53;
  return small && unit === undefined ? "number" : "bigint";
}

/** Fills in a segment's defaults, and refuses what its type does not allow. */
export function declared(text: string, segment: Segment, type: SegmentType): Declared {
  const { at, size, unit, sign, order } = segment;
  const numeric = type === "integer" || type === "float";
  const sized = numeric || type === "binary" || type === "string";
  if (!sized && (size || unit)) throw fault(text, size?.at ?? at, `${type} takes no size or unit`);
  if (numeric && unit && !size) throw fault(text, at, "a unit needs a size to multiply");
  if (type === "string" && unit && unit % 8 !== 0) throw fault(text, at, "a string's unit must be a multiple of 8");
  return {
    type,
    form: formOf(type, segment),
    signed: sign === "signed",
    little: order === "little" || (order === "native" && NATIVE_IS_LITTLE),
    unit: sized ? (unit ?? (numeric ? 1 : 8)) : undefined,
  };
}
