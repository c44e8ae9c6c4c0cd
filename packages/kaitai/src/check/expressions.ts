import { quoted } from "../base/fault.js";
import type { Syntax, TypeName } from "../expression/syntax.js";
import { rootOf } from "../spec/model.js";
import { checkMethod } from "./methods.js";
import { checkBinary, checkUnary, commonType } from "./operators.js";
import { enumCalled, formatCalled, namedType, type Scope, typeCalled } from "./scope.js";
import { bitsOfField, bitsOfFormat, bitsOfType } from "./sizes.js";
import { integerLiteral, isIntegerLiteral, type Typed } from "./typed.js";
import {
  BOOLEAN,
  BYTE,
  BYTES,
  COUNT,
  describe,
  FLOAT,
  integer,
  isNumeric,
  isWithin,
  NUMBER,
  optional,
  STREAM,
  STRING,
  spanOf,
  type Type,
  UNKNOWN,
} from "./types.js";

export function expect(typed: Typed, kind: Type["kind"], scope: Scope): Typed {
  if (typed.type.kind !== kind) scope.fail(`expected ${describe({ kind } as Type)}, found ${describe(typed.type)}`);
  return typed;
}

function sizeLiteral(bits: number | undefined, unit: number, scope: Scope): Typed {
  if (!Number.isSafeInteger(bits)) scope.fail("that size is not the same for every input");
  return integerLiteral(BigInt(Math.ceil(bits! / unit)));
}

function checkMember(of: Typed, name: string, args: readonly Typed[] | undefined, scope: Scope): Typed {
  const { type } = of;
  if (name === "_sizeof") {
    const field = of.op === "member" && (of.member.role === "seq" || of.member.role === "position") && of.member;
    return sizeLiteral(field ? bitsOfField(field) : type.kind === "user" ? bitsOfType(type.spec) : undefined, 8, scope);
  }
  const spec = type.kind === "user" ? type.spec : undefined;
  if (!args && (spec || type.kind === "union")) {
    if (name === "_io") return { op: "stream", of, type: STREAM };
    // A type that another spec reads has no `_parent` and no `_root`.
    const isForeign = spec !== undefined && spec.spec !== scope.owner.spec;
    if (name === "_parent")
      return { op: "parent", of, type: spec ? optional(scope.parentOf(spec), isForeign) : UNKNOWN };
    if (name === "_root") {
      const root: Type = { kind: "user", spec: rootOf(spec ?? scope.owner) };
      return !isForeign ? { op: "root", type: root } : spec.outer ? { op: "rootOf", of, type: optional(root) } : of;
    }
    const member = spec?.members.get(name);
    if (member) return { op: "member", of, member, type: scope.typeOf(member) };
  }
  return checkMethod(of, name, args ?? [], scope);
}

function checkName(name: string, scope: Scope): Typed {
  if (name === "_" || name === scope.itemName)
    return { op: "item", type: scope.item ?? scope.fail("`_` has a meaning only in `repeat-until` and `valid`") };
  if (name === "_index") {
    if (!scope.hasIndex) scope.fail("`_index` has a meaning only for each item of a `repeat`");
    const index: Typed = { op: "index", type: COUNT };
    return scope.isAfterItem ? checkBinary("+", index, integerLiteral(1n), scope) : index;
  }
  return checkMember({ op: "self", type: { kind: "user", spec: scope.owner } }, name, undefined, scope);
}

function checkList(parts: readonly Typed[], scope: Scope): Typed {
  const isByte = (part: Typed) => isIntegerLiteral(part) && isWithin(spanOf(part.value), BYTE);
  if (parts.length === 0) return { op: "list", parts, type: { kind: "list", item: UNKNOWN } };
  return { op: "list", parts, type: parts.every(isByte) ? BYTES : { kind: "list", item: commonType(parts, scope) } };
}

/** A cast says what a value is. It does not cut an integer down to a width. */
function castType(from: Type, to: Type): Type {
  if (to.kind === "list") return { kind: "list", item: castType(from.kind === "list" ? from.item : UNKNOWN, to.item) };
  if (to.kind !== "integer" || to.as === "bigint")
    return to.kind === "integer" && from.kind === "integer"
      ? { ...to, ...spanOf(to.min, to.max, from.min, from.max) }
      : to;
  return from.kind === "integer" && from.as === "number" ? optional(from, false) : NUMBER;
}

function checkCast(of: Typed, name: TypeName, scope: Scope): Typed {
  const type = castType(of.type, namedType(name, scope.owner, scope.place));
  if (of.op === "list" && type.kind === "bytes")
    return { ...of, parts: of.parts.map((part) => expect(part, "integer", scope)), type };
  if (of.op === "list" && type.kind === "list") {
    const parts = of.parts.map((part) => checkCast(part, { ...name, isList: false }, scope));
    return { op: "list", parts, type: parts.length > 0 ? { kind: "list", item: commonType(parts, scope) } : type };
  }
  const from = of.type;
  const mayBe =
    from.kind === "union" ||
    type.kind === "union" ||
    from.kind === type.kind ||
    (isNumeric(from) && type.kind === "float");
  if (!mayBe) scope.fail(`${describe(from)} cannot be ${describe(type)}`);
  return { op: "cast", of, type: optional(type, Boolean(from.isOptional)) };
}

export function checkExpression(syntax: Syntax, scope: Scope): Typed {
  const check = (part: Syntax) => checkExpression(part, scope);
  switch (syntax.op) {
    case "literal": {
      const { value } = syntax;
      if (typeof value === "bigint") return integerLiteral(value, syntax.isHex);
      return {
        op: "literal",
        value,
        type: typeof value === "number" ? FLOAT : typeof value === "string" ? STRING : BOOLEAN,
      };
    }
    case "name":
      return checkName(syntax.name, scope);
    case "enum": {
      const spec = enumCalled(syntax.path, scope.owner, scope.place);
      const { code } = spec.members.get(syntax.name) ?? scope.fail(`the enum ${spec.id} has no ${quoted(syntax.name)}`);
      return { op: "literal", value: syntax.name, type: { kind: "enum", spec, code: integer(spanOf(code)) } };
    }
    case "list":
      return checkList(syntax.items.map(check), scope);
    case "format": {
      const parts = syntax.parts
        .map(check)
        .map((part) => (part.type.kind === "integer" ? part : expect(part, "string", scope)));
      return { op: "format", parts, type: STRING };
    }
    case "unary":
      return checkUnary(syntax.operator, check(syntax.of), scope);
    case "binary":
      return checkBinary(syntax.operator, check(syntax.left), check(syntax.right), scope);
    case "choice": {
      const [test, yes, no] = [expect(check(syntax.test), "boolean", scope), check(syntax.yes), check(syntax.no)];
      return { op: "choice", test, yes, no, type: commonType([yes, no], scope) };
    }
    case "member":
      return checkMember(check(syntax.of), syntax.name, syntax.args?.map(check), scope);
    case "element": {
      const of = check(syntax.of);
      const type = of.type.kind === "list" ? of.type.item : of.type.kind === "bytes" ? BYTE : undefined;
      if (!type) scope.fail(`${describe(of.type)} has no items`);
      return { op: "element", of, index: expect(check(syntax.index), "integer", scope), type };
    }
    case "cast":
      return checkCast(check(syntax.of), syntax.to, scope);
    case "sizeof": {
      const { owner, place } = scope;
      const format = formatCalled(syntax.of.path, place);
      const bits = format ? bitsOfFormat(format, owner) : bitsOfType(typeCalled(syntax.of.path, owner, place));
      return sizeLiteral(syntax.of.isList ? undefined : bits, syntax.inBits ? 1 : 8, scope);
    }
  }
}
