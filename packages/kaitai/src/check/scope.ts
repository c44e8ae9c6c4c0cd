import { type Place, quoted, refuse } from "../base/fault.js";
import type { TypeName } from "../expression/syntax.js";
import { builtInFormat } from "../spec/formats.js";
import { findEnum, findType } from "../spec/lookup.js";
import type { EnumSpec, Format, Member, TypeSpec } from "../spec/model.js";
import { BOOLEAN, BYTES, bitRange, FLOAT, integer, STREAM, STRING, type Type, UNKNOWN } from "./types.js";

/** Which of the words for the item of a field have a meaning. */
export interface ItemWords {
  /** The type of `_`. */
  readonly item?: Type;
  /** In the `valid` of a field that is not repeated, its own name means `_` too. */
  readonly itemName?: string | undefined;
  readonly hasIndex?: boolean;
  /** Whether `_index` has moved past the item. It has in `repeat-until`, in every language of Kaitai's but Python. */
  readonly isAfterItem?: boolean;
}

/** What an expression is checked in. */
export interface Scope extends ItemWords {
  readonly owner: TypeSpec;
  readonly place: Place;
  typeOf(member: Member): Type;
  parentOf(type: TypeSpec): Type;
  fail(reason: string): never;
}

export const typeCalled = (path: readonly string[], from: TypeSpec, place: Place): TypeSpec =>
  findType(path, from) ?? refuse(place, `no type is called ${quoted(path.join("::"))}`);

export const enumCalled = (path: readonly string[], from: TypeSpec, place: Place): EnumSpec =>
  findEnum(path, from) ?? refuse(place, `no enum is called ${quoted(path.join("::"))}`);

/** A number or a field of bits, by a name that may leave out the order. */
export const formatCalled = (path: readonly string[], place: Place) =>
  builtInFormat(path.join("::"), { order: "be", bitOrder: "be", encoding: undefined }, place);

export function typeOfNumber(format: Format & { kind: "number" | "bits" }, hasEnum: boolean): Type {
  if (format.kind === "bits") return format.width === 1 && !hasEnum ? BOOLEAN : integer(bitRange(format.width, false));
  return format.letter === "f" ? FLOAT : integer(bitRange(8 * format.size, format.letter === "s"));
}

const PLAIN_TYPES = new Map<string, Type>(
  Object.entries({ bool: BOOLEAN, str: STRING, bytes: BYTES, io: STREAM, struct: UNKNOWN, any: UNKNOWN }),
);

/** The type that a parameter or a cast names. */
export function namedType({ path, isList }: TypeName, from: TypeSpec, place: Place, hasEnum = false): Type {
  const format = formatCalled(path, place);
  const type: Type = format
    ? typeOfNumber(format, hasEnum)
    : (PLAIN_TYPES.get(path.join("::")) ?? { kind: "user", spec: typeCalled(path, from, place) });
  return isList ? { kind: "list", item: type } : type;
}
