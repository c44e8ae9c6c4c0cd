import { callback } from "../engine/arguments.js";
import { HALT } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { type Node, toNode, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import type { Parser } from "../parser.js";
import { Checked } from "./checked.js";

type Test = (value: unknown) => boolean;

export class Refined extends Checked {
  constructor(
    inner: Node,
    readonly test: Test,
    expected: string,
  ) {
    super("refine", inner, expected);
  }

  protected accept(value: unknown): unknown {
    const { test } = this;
    return test(value) ? value : HALT;
  }

  override emit(g: Emitter): string {
    const value = g.emit(this.inner);
    g.line(`if(!${g.constant(this.test)}(${value}))${g.fail}`);
    return value;
  }

  /** The inner parser goes first, so that the test sees only values of its type. */
  write(w: Writer, value: unknown): boolean {
    if (!this.inner.write(w, value)) return false;
    const passed = w.call(this.test, value);
    return passed !== HALT && (Boolean(passed) || w.misfit(this.expected, value));
  }

  protected around(inner: Node): Node {
    return new Refined(inner, this.test, this.expected);
  }
}

/**
 * Accepts only values that pass `test`, when parsing and when encoding. `expected` words the error.
 * @example refine(u8, (depth) => depth <= 16, "a depth of at most 16")
 */
export function refine<T, Refs extends string, U extends T>(
  parser: Parser<T, Refs>,
  test: (value: T) => value is U,
  expected?: string,
): Parser<U, Refs>;
export function refine<T, Refs extends string>(
  parser: Parser<T, Refs>,
  test: (value: T) => boolean,
  expected?: string,
): Parser<T, Refs>;
export function refine(parser: Parser<unknown, string>, test: Test, expected = "a value that passes the check") {
  return toParser<unknown, string>(new Refined(toNode("refine", parser), callback("refine: the test", test), expected));
}
