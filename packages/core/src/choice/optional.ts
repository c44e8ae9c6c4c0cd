import { type Cursor, MISS } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { Node, toNode, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import type { AnyParser, Infer, Parser, RefsOf } from "../parser.js";

class Optional extends Node {
  constructor(readonly inner: Node) {
    super("optional", [inner], 0);
  }

  read(c: Cursor): unknown {
    const value = c.attempt(this.inner);
    return value === MISS ? undefined : value;
  }

  override emit(g: Emitter): string {
    const result = g.let("undefined");
    const done = g.name();
    g.line(`${done}:{`);
    g.attempt(this.inner, (value) => `${result}=${value};break ${done};`);
    g.line("}");
    return result;
  }

  write(w: Writer, value: unknown): boolean {
    return value === undefined || this.inner.write(w, value);
  }

  /** Where its value is dropped, leaving it out is always right. */
  override only() {
    return { value: undefined };
  }

  override get silent(): boolean {
    return this.inner.silent;
  }
}

/** The parser's value, or `undefined`, with no bytes used, if it does not match. */
export function optional<P extends AnyParser>(parser: P): Parser<Infer<P> | undefined, RefsOf<P>> {
  return toParser(new Optional(toNode("optional", parser)));
}
