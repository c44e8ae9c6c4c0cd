import { callback } from "../engine/arguments.js";
import type { Cursor } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { Node, toNode, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, SilenceOf } from "../parser.js";
import { quote, show } from "../show.js";
import { lookUp, Ref } from "../values/ref.js";

class When extends Node {
  constructor(
    readonly field: Ref,
    readonly inner: Node,
    readonly test: (value: unknown) => unknown,
  ) {
    super("when", [field, inner], 0);
  }

  read(c: Cursor): unknown {
    const { test } = this;
    // Only the inner parser can suspend, and the field is the same on the way back in.
    return test(this.field.read(c)) ? this.inner.read(c) : undefined;
  }

  override emit(g: Emitter): string {
    const result = g.let("undefined");
    g.line(`if(${g.constant(this.test)}(${g.emit(this.field)})){`);
    g.line(`${result}=${g.emit(this.inner, 0)}}`);
    return result;
  }

  write(w: Writer, value: unknown): boolean {
    const { test, field } = this;
    const condition = lookUp(w.scope, field);
    if (test(condition)) return this.inner.write(w, value);
    return (
      value === undefined || w.misfit(`no value, as the field ${quote(field.name)} gives ${show(condition)}`, value)
    );
  }

  override lacks(keys: readonly string[]): boolean {
    return this.inner.lacks(keys);
  }

  override get silent(): boolean {
    return this.inner.silent;
  }
}

/**
 * A field that is there only if an earlier one says so, and is otherwise `undefined`. With no `test`, the earlier field
 * must be true or non-zero. Unlike `optional`, it fails if it should be there and does not match. If the earlier field is
 * not a number, give the parameter of `test` its type.
 * @example struct({ version: u8, flags: when(ref("version"), u16be, (version) => version >= 2) })
 */
export function when<Field extends Parser<number, string>, P extends AnyParser, Value = number>(
  field: Field,
  parser: P,
  test?: (value: Value) => boolean,
): Parser<Infer<P> | undefined, RefsOf<Field | P>> & SilenceOf<P> {
  const source = toNode("when", field);
  if (!(source instanceof Ref)) throw new GrammarError(`when needs a ref to an earlier field, not ${source.kind}`);
  const holds = test === undefined ? Boolean : callback("when: the test", test as (value: unknown) => boolean);
  return toParser(new When(source, toNode("when", parser), holds));
}
