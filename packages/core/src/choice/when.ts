import { callback } from "../engine/base/arguments.js";
import { NEUTRAL, VARIABLE } from "../engine/base/traits.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import { type Facts, NO_VALUE } from "../engine/facts.js";
import { usesNoBytes } from "../engine/no-bytes.js";
import { make, Node, toNode, toParser } from "../engine/node.js";
import { type Cursor, HALT, MISS } from "../engine/reading/cursor.js";
import { lookUp } from "../engine/reading/scope.js";
import { roundTrip } from "../engine/writing/read-back.js";
import { isOpen, isUnsolved, type Unknown } from "../engine/writing/unknown.js";
import type { Writer } from "../engine/writing/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, SilenceOf, Taken, Takes } from "../parser.js";
import { quote, show } from "../show.js";
import type { FieldRef } from "../values/ref.js";
import { mayBeRef, selectorValue } from "./selector.js";

class When extends Node {
  constructor(
    readonly field: Node,
    readonly inner: Node,
    readonly test: (value: unknown) => unknown,
  ) {
    super("when", [field, inner], 0, VARIABLE, NEUTRAL);
  }

  read(c: Cursor): unknown {
    const { test } = this;
    const present = c.resuming && c.resume<boolean>();
    if (!present) {
      const condition = this.field.read(c);
      if (condition === HALT) return c.hold(false);
      if (!test(condition)) return undefined;
    }
    const value = this.inner.read(c);
    return value === HALT ? c.hold(true) : value;
  }

  override emit(g: Emitter): string {
    const result = g.let("undefined");
    g.line(`if (${g.constant(this.test)}(${g.emit(this.field)})) {`);
    g.line(`${result} = ${g.emit(this.inner, 0)}}`);
    return result;
  }

  write(w: Writer, value: unknown): boolean {
    const { test, field } = this;
    const condition = selectorValue(w, field);
    if (condition === HALT) return false;
    if (condition === MISS) return this.#writeAndSolve(w, value);
    if (test(condition)) return value === undefined ? this.#writeNothing(w) : this.inner.write(w, value);
    if (value === undefined) return true;
    this.#propose(w, true);
    const source = field.refs[0] === undefined ? "the condition" : `the field ${quote(field.refs[0])}`;
    return w.misfit(`no value, as ${source} gives ${show(condition)}`, value);
  }

  override emitWrite(g: WriteEmitter, value: string): void {
    const { refTo } = this.field.facts;
    const condition = refTo === undefined ? undefined : g.scope.get(refTo);
    if (condition) {
      g.line(`if (!${g.constant(this.test)}(${condition})) {`);
      g.require(`${value} === undefined`);
      g.line(`} else if (${value} !== undefined) {`);
      g.emit(this.inner, value);
      g.line("} else");
    }
    g.interpret(this, value);
  }

  /** The field must be there. The inverse of a `map` might throw at `undefined`, or hide that it is missing. */
  #writeNothing(w: Writer): boolean {
    w.choosing++;
    const read = roundTrip(w, this.inner, undefined, Object.is);
    w.choosing--;
    if (read === undefined) return true;
    if (read !== HALT) w.misfit("a value, as an earlier field says", undefined);
    this.#propose(w, false);
    return false;
  }

  /** The `derived` fields of the condition that may yet get another value. */
  #derivedFields(w: Writer): Unknown[] {
    return (this.field.needs ?? []).map((name) => lookUp(w.scope, name)).filter(isOpen);
  }

  /** Whether the condition says that the value is `present`, or that it is not. */
  #says(w: Writer, present: boolean): boolean {
    const { test } = this;
    const { fault } = w;
    const condition = selectorValue(w, this.field);
    if (!w.stopped) w.fault = fault;
    return condition !== HALT && condition !== MISS && Boolean(test(condition)) === present;
  }

  /** After a misfit: if a `derived` field has only a guess, proposes another that says so. */
  #propose(w: Writer, present: boolean): void {
    if (!w.stopped) this.#derivedFields(w).some((field) => field.search(w, () => this.#says(w, present)));
  }

  /** The condition depends on bytes that are not written yet, as `atEnd` does. */
  #claim(w: Writer, present: boolean, value: unknown): boolean {
    const { field, test } = this;
    if (!usesNoBytes(field)) return w.oneWay("a when whose condition is read from bytes of its own");
    return w.claim(value, w.pos, `${present ? "no value" : "a value"}, given the bytes that follow`, (c) => {
      const condition = field.read(c);
      return condition !== HALT && Boolean(test(condition)) === present;
    });
  }

  /** The field is `derived`, so whether there is a value decides it, unless the parser inside does. */
  #writeAndSolve(w: Writer, value: unknown): boolean {
    const open = this.#derivedFields(w);
    const present = value !== undefined;
    if (open.length === 0) return this.#claim(w, present, value) && (!present || this.inner.write(w, value));
    if (present && !this.inner.write(w, value)) return false;
    const says = () => this.#says(w, present);
    if (says()) return true;
    const unsolved = open.find(isUnsolved);
    if (unsolved) return unsolved.search(w, says) || unsolved.awaitValue();
    this.#propose(w, present);
    return w.misfit(`a derived field whose value says that this one is ${present ? "there" : "absent"}`, value);
  }

  protected override describe(): Facts {
    const { silent, lacksField } = this.inner.facts;
    return { ...(silent ? NO_VALUE : {}), lacksField };
  }
}

/** The name that a test needs, marked so that `struct` refuses a bigint field for it. */
type EqualsNumber<Field> = RefsOf<Field> &
  (Field extends FieldRef ? { readonly "~equalsNumber": RefsOf<Field> } : unknown);

/**
 * A field that is there only if an earlier one says so, and is otherwise `undefined`. With no `test`, the earlier field
 * must be true or non-zero. Unlike {@link optional}, it fails if it should be there and does not match.
 *
 * `test` gets the field as it is, but TypeScript takes it for a number. So for a bigint, give the type:
 * `(n: bigint) => n === 1n`. If you forget, `n === 1` is a type error, but `n !== 1` is not, and is always true.
 * @example
 * parse(struct({ version: u8, flags: when(ref("version"), u8, (n) => n >= 2) }), "\x01")
 * // { version: 1, flags: undefined }
 */
export function when<Field extends Parser<number, string>, P extends AnyParser, Equal extends number>(
  field: Field,
  parser: P,
  // TypeScript gives `(n) => n === 1` this type. Such a test could never pass on a bigint.
  test: (value: number) => value is Equal,
): Parser<Infer<P> | undefined, EqualsNumber<Field> | RefsOf<P>> & SilenceOf<P> & Takes<Taken<P> | undefined>;
export function when<Field extends Parser<number, string>, P extends AnyParser, Value = number>(
  field: Field,
  parser: P,
  test?: (value: Value) => boolean,
): Parser<Infer<P> | undefined, RefsOf<Field | P>> & SilenceOf<P> & Takes<Taken<P> | undefined>;
/** The condition may also be {@link atEnd}, or a {@link computed} of any fields. */
export function when<Field extends Parser<boolean, string>, P extends AnyParser>(
  field: Field,
  parser: P,
  test?: (value: boolean) => boolean,
): Parser<Infer<P> | undefined, RefsOf<Field | P>> & SilenceOf<P> & Takes<Taken<P> | undefined>;
export function when(field: AnyParser, parser: AnyParser, test?: (value: never) => boolean): AnyParser {
  const source = toNode("when", field);
  if (!mayBeRef(source)) throw new GrammarError(`when needs a ref to an earlier field, not ${source.kind}`);
  const holds = test === undefined ? Boolean : callback("when: the test", test as (value: unknown) => boolean);
  return toParser(make(When, source, toNode("when", parser), holds));
}
