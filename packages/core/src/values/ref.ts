import { isSameNumber } from "../engine/agree.js";
import { callback } from "../engine/arguments.js";
import { type Cursor, HALT, type Scope } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { unknownRef } from "../engine/link.js";
import { FIXED, Node, PLAIN, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { Parser } from "../parser.js";
import { quote, show } from "../show.js";

/** The field that a name refers to, among those in `innermost` and the structs around it. */
function lookUp(innermost: Scope | undefined, name: string): unknown {
  for (let scope = innermost; scope; scope = scope.parent) {
    const route = scope.owner.route(name);
    if (route) return follow(scope.values, route);
  }
  throw unknownRef(name);
}

export function follow(from: unknown, keys: readonly string[]): unknown {
  let value = from;
  for (const key of keys) value = (value as Record<string, unknown> | undefined)?.[key];
  return value;
}

/** What a `ref`'s function is given: a flag as 0 or 1, a bigint as a number. HALT for a bigint that no number holds. */
function toArgument(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : HALT;
  return typeof value === "boolean" ? Number(value) : value;
}

export class Ref extends Node {
  constructor(
    readonly name: string,
    readonly transform: ((value: unknown) => number) | undefined,
  ) {
    super("ref", [], 0, transform ? FIXED : PLAIN);
    this.refs = [name];
  }

  get #safe(): string {
    return `the field ${quote(this.name)} to be a safe integer, for the function of its ref,`;
  }

  read(c: Cursor): unknown {
    const { transform } = this;
    const field = lookUp(c.scope, this.name);
    if (!transform) return field;
    const argument = toArgument(field);
    return argument === HALT ? c.mismatch(c.pos, this.#safe, field) : transform(argument);
  }

  override emitAt(g: Emitter): string {
    const field = g.scope.get(this.name)!;
    if (!this.transform) return field;
    const argument = g.let(field);
    g.line(`if (typeof ${argument} !== "number") {`);
    g.line(`${argument} = ${g.constant(toArgument)}(${argument}); if (${argument} === ${g.constant(HALT)}) ${g.fail}}`);
    return `${g.constant(this.transform)}(${argument})`;
  }

  override builtFrom() {
    return [this.name, this.transform];
  }

  /** The field has been written already; this verifies it. */
  write(w: Writer, value: unknown): boolean {
    const { transform } = this;
    const field = lookUp(w.scope, this.name);
    const argument = transform ? toArgument(field) : field;
    if (argument === HALT) return w.misfit(this.#safe.slice(0, -1), field);
    const announced = transform ? transform(argument) : field;
    return (
      isSameNumber(announced, value) || w.misfit(`${show(announced)}, as the field ${quote(this.name)} says`, value)
    );
  }

  override mapParts(): Node {
    return this;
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
/** For a field that is not a number, give the function's parameter its type: `ref("name", (name: string) => name.length)`. */
export function ref<const Name extends string, Value extends string | number | object | null | undefined>(
  name: Name,
  transform: (value: Value) => number,
): Parser<number, Known<Name>>;
export function ref(name: string, transform?: (value: never) => number): Parser<number, string> {
  if (typeof name !== "string") throw new GrammarError(`ref needs a field's name, not ${show(name)}`);
  const convert = transform === undefined ? undefined : callback("ref: the second argument", transform);
  return toParser(new Ref(name, convert as Ref["transform"]));
}
