import { agrees } from "../engine/agree.js";
import { callback } from "../engine/arguments.js";
import type { Cursor, Scope } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { unknownRef } from "../engine/link.js";
import { Node, PLAIN, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { Parser } from "../parser.js";
import { quote, show } from "../show.js";

/** What a `ref` gives, among the fields in `innermost` and the structs around it. */
export function lookUp(innermost: Scope | undefined, { name, transform }: Ref): unknown {
  for (let scope = innermost; scope; scope = scope.parent) {
    const route = scope.owner.route(name);
    if (!route) continue;
    let value: unknown = scope.values;
    for (const key of route) value = (value as Record<string, unknown> | undefined)?.[key];
    return transform ? transform(toNumber(value)) : value;
  }
  throw unknownRef(name);
}

/** A flag counts as 0 or 1. Anything else that is not a number gives NaN, which no length accepts. */
const toNumber = (value: unknown) =>
  typeof value === "number" ? value : typeof value === "bigint" || typeof value === "boolean" ? Number(value) : NaN;

export class Ref extends Node {
  constructor(
    readonly name: string,
    readonly transform: ((value: number) => number) | undefined,
  ) {
    super("ref", [], 0, PLAIN);
    this.refs = [name];
  }

  read(c: Cursor): unknown {
    return lookUp(c.scope, this);
  }

  override emitAt(g: Emitter): string {
    const value = g.scope.get(this.name)!;
    return this.transform ? `${g.constant(this.transform)}(${g.constant(toNumber)}(${value}))` : value;
  }

  /** The field has been written already; this verifies it. */
  write(w: Writer, value: unknown): boolean {
    const announced = lookUp(w.scope, this);
    const same = typeof announced === "bigint" ? String(announced) === String(value) : agrees(announced, value);
    return same || w.misfit(`${show(announced)}, as the field ${quote(this.name)} says`, value);
  }
}

/** A field as it is. It is typed as a number, which is how lengths use it; `dispatch` takes any that can select. */
export interface FieldRef<Name extends string = string> extends Parser<number, Name> {
  readonly kind: "ref";
}

/** A name that is not a literal can be checked only at run time. */
type Known<Name extends string> = string extends Name ? never : Name;

/**
 * The value of an earlier field of the nearest enclosing struct that has one so named: a length, a `dispatch` selector
 * or an `at` offset. Dots lead into a field: `"header.size"`. `encode` verifies the field against what it describes.
 * @example struct({ words: u8, body: take(ref("words", (n) => n * 4)) })
 */
export function ref<const Name extends string>(name: Name): FieldRef<Known<Name>>;
export function ref<const Name extends string>(
  name: Name,
  transform: (value: number) => number,
): Parser<number, Known<Name>>;
export function ref(name: string, transform?: (value: number) => number): Parser<number, string> {
  if (typeof name !== "string") throw new GrammarError(`ref needs a field's name, not ${show(name)}`);
  return toParser(new Ref(name, transform === undefined ? undefined : callback("ref: the second argument", transform)));
}
