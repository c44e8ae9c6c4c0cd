import { agrees, resembles } from "../engine/agree.js";
import { callback } from "../engine/arguments.js";
import { type Cursor, HALT } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { type Node, toNode, toParser } from "../engine/node.js";
import { DROPPED, type Writer } from "../engine/writer.js";
import type { AnyParser, Infer, Parser, RefsOf } from "../parser.js";
import { show } from "../show.js";
import { Wrapper } from "./wrapper.js";

type Convert = (value: unknown) => unknown;

class Mapped extends Wrapper {
  constructor(
    inner: Node,
    readonly convert: Convert,
    readonly inverse: Convert | undefined,
  ) {
    super("map", inner, inner.shape);
  }

  read(c: Cursor): unknown {
    const { convert } = this;
    const value = this.inner.read(c);
    return value === HALT ? HALT : convert(value);
  }

  override emit(g: Emitter): string {
    return g.let(`${g.constant(this.convert)}(${g.emit(this.inner)})`);
  }

  write(w: Writer, value: unknown): boolean {
    if (!this.inverse) return w.oneWay("a map with no inverse");
    const inner = w.call(this.inverse, value);
    return inner !== HALT && this.inner.write(w, inner) && (w.choosing === 0 || this.#restores(w, inner, value));
  }

  /** An `alt` offers values that are meant for other branches, and an inverse such as `() => 0` accepts them all. */
  #restores(w: Writer, inner: unknown, value: unknown): boolean {
    const back = w.call(this.convert, inner);
    if (back === HALT) return false;
    const only = this.inner.only();
    return (only && only.value !== DROPPED ? agrees : resembles)(back, value) || w.misfit(show(back), value);
  }

  protected around(inner: Node): Node {
    return new Mapped(inner, this.convert, this.inverse);
  }
}

/**
 * Converts the value. With `inverse`, it also encodes. Both must be pure: they may run more than once for one value.
 * @example map(u32le, (seconds) => new Date(seconds * 1000), (date) => date.getTime() / 1000)
 */
export function map<P extends AnyParser, U>(
  parser: P,
  convert: (value: Infer<P>) => U,
  inverse?: (value: U) => Infer<P>,
): Parser<U, RefsOf<P>> {
  const back = inverse === undefined ? undefined : callback("map: the inverse", inverse as Convert);
  return toParser(new Mapped(toNode("map", parser), callback("map: the conversion", convert as Convert), back));
}
