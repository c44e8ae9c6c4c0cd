import type { Cursor } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { view } from "../engine/input.js";
import type { Node } from "../engine/node.js";
import { PLAIN, toParser, VIEWS } from "../engine/node.js";
import type { Sort } from "../engine/sort.js";
import type { WriteEmitter } from "../engine/write-emitter.js";
import type { Writer } from "../engine/writer.js";
import type { Parser, RefsOf } from "../parser.js";
import {
  type AlsoLength,
  Counted,
  countedShape,
  type Length,
  type LengthNode,
  Remaining,
  type Rest,
  toLength,
} from "./length.js";

class Take extends Counted {
  constructor(kind: string, length: LengthNode) {
    super(kind, length, 1, countedShape(length, 1, PLAIN), [], VIEWS);
  }

  protected readBody(c: Cursor, size: number): unknown {
    if (size > c.end - c.pos) return c.short(size);
    c.pos += size;
    return view(c.bytes, c.pos - size - c.base, size);
  }

  protected emitBody(g: Emitter, size: string): string {
    this.emitNeed(g, size);
    return g.consume(g.view("p", size), size);
  }

  write(w: Writer, value: unknown): boolean {
    if (!(value instanceof Uint8Array)) return w.misfit("a Uint8Array", value);
    return this.length.write(w, value.length) && w.append(value) && this.length.finish(w, value.length, value);
  }

  override emitWrite(g: WriteEmitter, value: string): void {
    g.require(`${value} instanceof Uint8Array`);
    const size = g.let(`${value}.length`);
    g.emit(this.length, size);
    g.line(`w.append(${value});`);
    this.length.emitFinish(g, size, value);
  }

  override withLength(length: LengthNode): Node {
    return new Take(this.kind, length);
  }

  override builtFrom() {
    return [];
  }

  override mayWrite(sort: Sort): boolean {
    return sort.type === "bytes";
  }
}

/** Bytes whose length is found by looking at the input. It serves as that length too. */
export class Found extends Take implements AlsoLength {
  constructor(
    kind: string,
    readonly asLength: (unit: number) => LengthNode,
  ) {
    super(kind, asLength(1));
  }
}

/**
 * So many bytes, as a view of the input.
 * @example parse(take(u8), Uint8Array.of(2, 7, 9)) // Uint8Array [7, 9]
 */
export function take<L extends Length>(length: L): Parser<Uint8Array, RefsOf<L>> {
  return toParser(new Take("take", toLength("take", length)));
}

/** Every byte up to the end of the input or of the enclosing `sized` region. Also a length: `utf8(rest)`. */
export const rest = /* @__PURE__ */ (() => toParser(new Found("rest", (unit) => new Remaining(unit))) as Rest)();
