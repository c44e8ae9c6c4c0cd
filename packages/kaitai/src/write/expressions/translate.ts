// An expression as JavaScript.

import { isOnBits, withZero } from "../../check/ranges.js";
import type { Typed, TypedAs } from "../../check/typed.js";
import { BYTE, COUNT, FLOAT, type Integer, isNumeric, NUMBER, optional, type Type } from "../../check/types.js";
import type { Arithmetic, BinaryOperator } from "../../expression/syntax.js";
import { anchorOf } from "../layout/ancestry.js";
import { integerText, stringLiteral } from "../text/literals.js";
import { arithmetic, negation, type Operand } from "./arithmetic.js";
import type { Callback } from "./callback.js";
import { unsupported } from "./context.js";
import { convert, hasWideCodes, narrowed } from "./conversions.js";
import { atom, infix, invoke, type Js, prefixed, suffixed, ternary } from "./js.js";
import {
  attachment,
  isLazy,
  mayWaitFor,
  nearMember,
  nearStruct,
  ofFarStream,
  ofNearStream,
  pathOf,
} from "./members.js";
import { mayBeForeseen } from "./narrowing.js";

const nameOf = (typed: Typed): string =>
  typed.op === "member" ? typed.member.id : typed.op === "cast" ? nameOf(typed.of) : "an operand";

/** A value that must be there, as a `type` if one is given. */
export function required(callback: Callback, typed: Typed, type?: Type): Js {
  if (typed.op === "cast" && typed.type.isOptional && anchorOf(typed) === undefined) {
    const cast = required(callback, typed.of, typed.type);
    return convert(callback, cast, optional(typed.type, false), type ?? typed.type);
  }
  const js = translate(callback, typed);
  const present = typed.type.isOptional ? callback.checked("present", js, stringLiteral(nameOf(typed))) : js;
  return type ? convert(callback, present, optional(typed.type, false), type) : present;
}

export const converted = (callback: Callback, typed: Typed, type: Type) =>
  convert(callback, translate(callback, typed), typed.type, type);

/** As in Kaitai's JavaScript, a flag that is missing is false. */
export function condition(callback: Callback, typed: Typed): Js {
  const js = translate(callback, typed);
  return typed.type.isOptional ? infix(js, "===", atom("true")) : js;
}

const operand = (callback: Callback, typed: Typed): Operand => ({
  js: required(callback, typed),
  type: typed.type as Integer,
});

/** As in Kaitai's JavaScript, an integer that is missing is 0 as a size, as a count and in an operator on bits. Specs rely on that. */
export function orZero(callback: Callback, typed: Typed): Operand {
  const type = typed.type as Integer;
  if (!typed.type.isOptional) return operand(callback, typed);
  const js = infix(translate(callback, typed), "??", atom(type.as === "bigint" ? "0n" : "0"));
  return { js, type: withZero(type) };
}

const listOf = (items: readonly Js[]) => atom(`[${items.map(({ code }) => code).join(", ")}]`);

function literal({ value, type, isHex }: TypedAs<"literal">): Js {
  if (typeof value === "bigint")
    return atom(integerText(value, isHex) + ((type as Integer).as === "bigint" ? "n" : ""));
  return atom(
    typeof value === "string" ? stringLiteral(value) : String(value).replace("Infinity", "Number.POSITIVE_INFINITY"),
  );
}

function codeOf(callback: Callback, typed: Typed, to: Integer): Js {
  const { spec, code } = typed.type as Type & { kind: "enum" };
  const table = callback.base.unit.imports.nameOf(spec, "value");
  const inTable = hasWideCodes(spec) ? "bigint" : "number";
  if (typed.op === "literal")
    return convert(callback, suffixed(atom(table), `.${typed.value}`), { ...code, as: inTable }, to);
  const js = callback.helper("codeOf", table, required(callback, typed));
  return convert(callback, js, { ...code, as: inTable === code.as ? inTable : "either" }, to);
}

function equality(callback: Callback, left: Typed, right: Typed, operator: "===" | "!=="): Js {
  const [a, b] = [left.type, right.type];
  const compare = (one: Js, other: Js) => {
    if (a.kind === "float" || b.kind === "float" || !mayBeForeseen(callback.narrowings, left, right))
      return infix(one, operator, other);
    return operator === "===" ? invoke("Object.is", one, other) : prefixed("!", invoke("Object.is", one, other));
  };
  const both = (type: Type) => compare(converted(callback, left, type), converted(callback, right, type));
  if (left.op === "literal" && right.op === "literal") {
    const areEqual =
      isNumeric(a) && a.kind !== b.kind ? Number(left.value) === Number(right.value) : left.value === right.value;
    return atom(String(areEqual === (operator === "===")));
  }
  if (a.kind === "bytes") {
    const side = (typed: Typed) =>
      typed.op === "list"
        ? listOf(typed.parts.map((part) => required(callback, part, BYTE)))
        : translate(callback, typed);
    const same = callback.helper("sameBytes", side(left), side(right));
    return operator === "===" ? same : prefixed("!", same);
  }
  if (a.kind === "integer" && b.kind === "integer")
    return a.as === b.as && a.as !== "either" ? both(a.as === "number" ? NUMBER : a) : both({ ...a, as: "bigint" });
  if (
    a.kind === "enum" &&
    b.kind === "enum" &&
    left.op !== "literal" &&
    right.op !== "literal" &&
    (a.code.as !== b.code.as || a.code.as === "either")
  )
    return both({ ...a, code: { ...a.code, as: "bigint" } });
  return isNumeric(a) ? both(FLOAT) : compare(translate(callback, left), translate(callback, right));
}

function ordering(callback: Callback, left: Typed, operator: BinaryOperator, right: Typed): Js {
  // As in Kaitai's JavaScript, a number that is missing is neither less nor more than any other.
  const side = (typed: Typed) =>
    typed.type.isOptional && isNumeric(typed.type)
      ? infix(translate(callback, typed), "??", atom("Number.NaN"))
      : required(callback, typed);
  const [a, b] = [side(left), side(right)];
  if (left.type.kind === "bytes") return infix(callback.helper("compareBytes", a, b), operator, atom("0"));
  return infix(a, operator, b);
}

function binary(callback: Callback, { operator, left, right, type }: TypedAs<"binary">): Js {
  if (operator === "and" || operator === "or")
    return infix(
      condition(callback, left),
      operator === "and" ? "&&" : "||",
      callback.guardedBy(left, operator === "and", () => condition(callback, right)),
    );
  if (operator === "==" || operator === "!=") return equality(callback, left, right, `${operator}=`);
  if (type.kind === "boolean") return ordering(callback, left, operator, right);
  if (type.kind === "integer") {
    const side = isOnBits(operator) ? orZero : operand;
    return arithmetic(callback, operator as Arithmetic, side(callback, left), side(callback, right), type);
  }
  const [a, b] = [required(callback, left, type), required(callback, right, type)];
  return operator === "%" ? callback.checked("modulo", a, b) : infix(a, operator, b);
}

function ofStream(callback: Callback, stream: Typed, name: string): Js {
  const near = ofNearStream(callback, stream, name);
  if (near || name === "size") return near ?? suffixed(required(callback, stream), ".length");
  if (stream.op !== "stream" || anchorOf(stream.of) !== undefined)
    return unsupported(callback.base, `\`${name}\` of a stream that is being read elsewhere`);
  return ofFarStream(callback, required(callback, stream.of), stream.of.type, name);
}

function method(callback: Callback, { name, of, args, type }: TypedAs<"method">): Js {
  const { kind } = of.type;
  if (kind === "stream") return ofStream(callback, of, name);
  if (kind === "enum") return codeOf(callback, of, type as Integer);
  if (kind === "boolean") return invoke("Number", condition(callback, of));
  // To go through a list for each of many structs could take long.
  if (name === "min" || name === "max") callback.mayWait = true;
  const js = required(callback, of);
  const given = args.map((arg) => required(callback, arg, arg.type.kind === "integer" ? NUMBER : undefined));
  switch (name) {
    case "to_s":
      return kind === "bytes" ? callback.helper("decodeText", js, ...given) : invoke("String", js);
    case "to_i":
      return kind === "float"
        ? callback.checked("exact", invoke("Math.trunc", js))
        : callback.checked("parseInteger", js, ...given);
    case "reverse":
      return callback.helper("reversed", js);
    case "substring":
      return suffixed(js, `.substring(${given.map(({ code }) => code).join(", ")})`);
    case "first":
      return callback.checked("itemAt", js, "0");
    case "size":
    case "length":
      return suffixed(js, ".length");
    default:
      return callback.checked({ min: "least", max: "greatest" }[name] ?? name, js);
  }
}

function member(callback: Callback, typed: TypedAs<"member">): Js {
  const { unit } = callback.base;
  const { of, member: field } = typed;
  const path = pathOf(unit, typed);
  if (path) return nearMember(callback, path.anchor, path.members);
  if (field.role === "parameter") return attachment(callback, required(callback, of), of.type, field, typed.type);
  if (isLazy(unit, field)) callback.mayFail = true;
  if (mayWaitFor(unit, field)) callback.mayWait = true;
  const isCast = of.op === "cast" && of.of.type.kind === "union";
  return suffixed(
    isCast ? narrowed(callback, translate(callback, of.of), of.type, field.name) : required(callback, of),
    `.${field.name}`,
  );
}

function struct(callback: Callback, typed: TypedAs<"parent" | "stream" | "rootOf" | "cast">): Js {
  const { op, of, type } = typed;
  const anchor = anchorOf(op === "stream" ? of : typed);
  if (op === "cast") return converted(callback, of, type);
  if (anchor !== undefined) return nearStruct(callback, anchor, op === "stream" ? "io" : "struct", type);
  if (op === "parent" && anchorOf(of) === "root") return unsupported(callback.base, "`_parent` of `_root`");
  const key = op === "stream" ? "_io" : op === "parent" ? "_parent" : "_root";
  return attachment(callback, required(callback, of), of.type, key, type);
}

export function translate(callback: Callback, typed: Typed): Js {
  const { imports } = callback.base.unit;
  const { type } = typed;
  switch (typed.op) {
    case "literal":
      return literal(typed);
    case "self":
    case "root":
      return nearStruct(callback, anchorOf(typed)!, "struct", type);
    case "item":
      callback.usesItem = true;
      return atom(callback.item!);
    case "index":
      return callback.input(imports.core("index"), "i", imports.typeText(COUNT));
    case "member":
      return member(callback, typed);
    case "list":
      if (type.kind === "list") return listOf(typed.parts.map((part) => converted(callback, part, type.item)));
      return invoke("Uint8Array.of", ...typed.parts.map((part) => required(callback, part, NUMBER)));
    case "format": {
      const parts = typed.parts.map((part) =>
        part.type.kind === "string" ? required(callback, part) : invoke("String", required(callback, part)),
      );
      return parts.length > 0 ? parts.reduce((text, part) => infix(text, "+", part)) : atom('""');
    }
    case "unary":
      if (typed.operator === "not") return prefixed("!", translate(callback, typed.of));
      return type.kind === "float"
        ? prefixed("-", required(callback, typed.of))
        : negation(typed.operator, operand(callback, typed.of));
    case "binary":
      return binary(callback, typed);
    case "choice": {
      const test = condition(callback, typed.test);
      const branch = (holds: boolean, part: Typed) =>
        callback.guardedBy(typed.test, holds, () => converted(callback, part, type));
      return ternary(test, branch(true, typed.yes), branch(false, typed.no));
    }
    case "element":
      return callback.checked("itemAt", required(callback, typed.of), required(callback, typed.index, NUMBER));
    case "method":
      return method(callback, typed);
    default:
      return struct(callback, typed);
  }
}
