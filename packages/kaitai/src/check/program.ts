import { quoted, refuse } from "../base/fault.js";
import type { Expression } from "../expression/syntax.js";
import { findType } from "../spec/lookup.js";
import {
  type Format,
  formatsOf,
  type Member,
  mayMatchNoCase,
  type Parameter,
  type ReadField,
  type Spec,
  type TypeSpec,
  type Use,
  type UserFormat,
  usesIn,
} from "../spec/model.js";
import { checkExpression, expect } from "./expressions.js";
import { enumCalled, type ItemWords, namedType, type Scope, typeCalled, typeOfNumber } from "./scope.js";
import type { Typed } from "./typed.js";
import { BYTES, bitRange, describe, optional, PARAMETER, STRING, type Type, UNKNOWN, unionOf } from "./types.js";

/** The parameters for which some argument may be missing, and those for which one may not fit. */
export interface Passed {
  readonly optional: Set<Parameter>;
  readonly wide: Set<Parameter>;
}

export const isFalse = ({ syntax }: Expression) => syntax.op === "literal" && syntax.value === false;

const widened = (type: Type): Type => {
  if (type.kind === "list") return { kind: "list", item: widened(type.item) };
  if (type.kind !== "integer") return type;
  return type.as === "number" ? PARAMETER : { ...type, ...bitRange(257, true) };
};

/** The specs of one translation, and the types of all that is in them. Each is worked out when it is first asked for. */
export class Program {
  readonly #expressions = new Map<Expression, Typed>();
  readonly #members = new Map<Member, Type>();
  readonly #parents = new Map<TypeSpec, Type>();
  readonly #uses = new Map<TypeSpec, Use[]>();

  constructor(
    readonly specs: readonly Spec[],
    /** The opaque types and the processes that the user's own modules supply. */
    readonly externals: ReadonlySet<string>,
    readonly passed: Passed,
  ) {
    for (const use of this.types.flatMap(usesIn)) {
      const target = this.targetOf(use.format, use.field.owner);
      // Another spec gives a type no `_parent` or `_root`.
      if (target?.spec === use.field.owner.spec) this.usesOf(target).push(use);
    }
  }

  get types(): TypeSpec[] {
    return this.specs.flatMap(({ types }) => types);
  }

  /** Undefined for an opaque type. */
  targetOf({ path, place }: UserFormat, from: TypeSpec): TypeSpec | undefined {
    if (!from.spec.allowsOpaqueTypes || path.length > 1 || findType(path, from)) return typeCalled(path, from, place);
    if (this.externals.has(path[0]!)) return undefined;
    return refuse(
      place,
      `no spec defines the opaque type ${quoted(path[0]!)}; write its module, and pass --external ${path[0]}`,
    );
  }

  /** The fields of its own spec that read a type. */
  usesOf(type: TypeSpec): Use[] {
    return this.#uses.get(type) ?? this.#uses.set(type, []).get(type)!;
  }

  scopeFor({ text, place }: Expression, owner: TypeSpec, words?: ItemWords): Scope {
    return {
      ...words,
      owner,
      place,
      typeOf: (member) => this.typeOf(member),
      parentOf: (type) => this.parentOf(type),
      fail: (reason) => refuse(place, `in ${quoted(text)}: ${reason}`),
    };
  }

  check(expression: Expression, owner: TypeSpec, wanted: ItemWords & { readonly kind?: Type["kind"] } = {}): Typed {
    const scope = this.scopeFor(expression, owner, wanted);
    const typed = this.#expressions.get(expression) ?? checkExpression(expression.syntax, scope);
    this.#expressions.set(expression, typed);
    return wanted.kind ? expect(typed, wanted.kind, scope) : typed;
  }

  /** An expression that has been checked. */
  typed(expression: Expression): Typed {
    return this.#expressions.get(expression)!;
  }

  /** While a member's type is being worked out it is unknown, so one that refers to itself needs a cast. */
  typeOf(member: Member): Type {
    if (!this.#members.has(member)) this.#members.set(member, UNKNOWN).set(member, this.#findType(member));
    return this.#members.get(member)!;
  }

  #findType(member: Member): Type {
    if (member.role === "parameter") {
      const stated = namedType(member.type, member.owner, member.place, member.enum !== undefined);
      // Specs that are not in this translation may call a top-level type.
      const type = this.passed.wide.has(member) || !member.owner.outer ? widened(stated) : stated;
      const named: Type =
        type.kind === "list" ? { ...type, item: this.#withEnum(type.item, member) } : this.#withEnum(type, member);
      return optional(named, this.passed.optional.has(member));
    }
    const item =
      member.role === "value"
        ? this.#withEnum(this.check(member.value, member.owner).type, member)
        : this.itemTypeOf(member);
    const type: Type = member.role !== "value" && member.repeat ? { kind: "list", item } : item;
    return member.condition ? optional(type) : type;
  }

  itemTypeOf(field: ReadField): Type {
    const type = this.#withEnum(unionOf(formatsOf(field).map((format) => this.#typeOfFormat(format, field))), field);
    return mayMatchNoCase(field) ? optional(type) : type;
  }

  #typeOfFormat(format: Format, field: ReadField): Type {
    if (format.kind === "number" || format.kind === "bits") return typeOfNumber(format, field.enum !== undefined);
    if (format.kind !== "user") return format.kind === "text" ? STRING : BYTES;
    const spec = this.targetOf(format, field.owner);
    return spec ? { kind: "user", spec } : UNKNOWN;
  }

  #withEnum(type: Type, member: Member): Type {
    if (!member.enum) return type;
    const { path, place } = member.enum;
    const spec = enumCalled(path, member.owner, place);
    if (type.kind !== "integer") return refuse(place, `an enum needs an integer, not ${describe(type)}`);
    return optional({ kind: "enum", spec, code: optional(type, false) as typeof type }, Boolean(type.isOptional));
  }

  /** A user's type only if every field that reads this one agrees on it. */
  parentOf(type: TypeSpec): Type {
    if (!this.#parents.has(type)) {
      this.#parents.set(type, UNKNOWN);
      const uses = type.outer ? this.usesOf(type).filter(({ field }) => !field.parent || !isFalse(field.parent)) : [];
      const parents = uses.map(
        ({ field: { parent, owner } }): Type =>
          parent ? this.check(parent, owner).type : { kind: "user", spec: owner },
      );
      // A type that hands its own parent on to itself adds nothing.
      const others = parents.filter((_, at) => !(uses[at]!.field.parent && uses[at]!.field.owner === type));
      this.#parents.set(type, others.length > 0 ? unionOf(others) : UNKNOWN);
    }
    return this.#parents.get(type)!;
  }
}
