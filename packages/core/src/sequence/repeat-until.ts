import { callback } from "../engine/base/arguments.js";
import { newList } from "../engine/compiling/allocation.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import { make, type Node, toNode, toParser } from "../engine/node.js";
import { type Cursor, HALT } from "../engine/reading/cursor.js";
import { roundTrip } from "../engine/writing/read-back.js";
import type { Writer } from "../engine/writing/writer.js";
import type { AnyParser, Infer, Parser, RefsOf, Taken, Takes } from "../parser.js";
import { type InputList, type NeededBy, toInputs, type WithInputs } from "../values/inputs.js";
import { emitItem, itemScope, mayUseIndex } from "./item-scope.js";
import { advanced, countItem, emitCountItem, Loop, stalled } from "./loop.js";
import { InformedRepeatUntil } from "./repeat-until-informed.js";

class RepeatUntil extends Loop {
  constructor(
    readonly item: Node,
    readonly isLast: (item: unknown) => boolean,
  ) {
    super("repeatUntil", [item], item.minSize);
  }

  override compiledParts(): readonly Node[] {
    return [this.item];
  }

  read(c: Cursor): unknown {
    const { isLast } = this;
    let items: unknown[] = [];
    let start = c.pos;
    if (c.resuming) [items, start] = c.resume<[unknown[], number]>();
    const { scope } = c;
    const isNumbered = mayUseIndex(this.item);
    for (; ; start = c.pos) {
      // Each item is tested once, however the input is cut.
      let ended = false;
      if (c.runs?.read(c, this.item, items, items.length, Infinity, (item) => (ended = isLast(item)))) {
        if (ended) return items;
        start = c.pos;
      }
      if (isNumbered) c.scope = itemScope(items.length, scope);
      const value = c.field(items.length, this.item);
      c.scope = scope;
      if (value === HALT) return c.hold([items, start]);
      if (!countItem(c, items.push(value))) return c.overworked();
      if (isLast(value)) return items;
      if (c.pos === start) return stalled(c);
    }
  }

  override emit(g: Emitter): string {
    const items = g.let(newList(g));
    g.line("for (;;) {");
    const start = g.let("p");
    const value = emitItem(g, `${items}.length`, () => g.emit(this.item, 0));
    g.line(`${items}.push(${value});
      ${emitCountItem(g, `${items}.length`)}
      if (${g.constant(this.isLast)}(${value})) break;
      ${advanced(g, this.item, start)}
    }`);
    return items;
  }

  write(w: Writer, items: unknown): boolean {
    if (!Array.isArray(items)) return w.misfit("an array", items);
    const { item, isLast } = this;
    const read: unknown[] = [];
    const isAlike = (a: unknown, b: unknown) => !isLast(a) === !isLast(b);
    const { scope } = w;
    const isNumbered = mayUseIndex(item);
    for (const [index, value] of items.entries()) {
      if (isNumbered) w.scope = itemScope(index, scope);
      read.push(roundTrip(w, item, value, isAlike));
      w.scope = scope;
      if (read[index] === HALT) return w.under(index);
    }
    const last = read.findIndex((value) => isLast(value));
    return (last >= 0 && last === items.length - 1) || w.misfit("items of which only the last ends the run", items);
  }
}

/**
 * Items up to and including the first for which `isLast` holds.
 * @example parse(repeatUntil(ascii(1), (letter) => letter === "."), "ab.") // ["a", "b", "."]
 */
export function repeatUntil<P extends AnyParser>(
  item: P,
  isLast: (item: Infer<P>) => boolean,
): Parser<Infer<P>[], RefsOf<P>> & Takes<readonly Taken<P>[]>;
/**
 * `isLast` also gets the inputs in `with`, as they are after the item. Each is the name of a field, or a parser
 * that uses no bytes. Give their parameters types.
 * @example parse(repeatUntil(u8, (byte, ends) => byte === 0 || ends, { with: [atEnd] }), "\x01\x02") // [1, 2]
 */
export function repeatUntil<P extends AnyParser, const With extends InputList>(
  item: P,
  isLast: WithInputs<Infer<P>, With, boolean>,
  options: { readonly with: With },
): Parser<Infer<P>[], RefsOf<P> | NeededBy<With[number]>> & Takes<readonly Taken<P>[]>;
export function repeatUntil(item: AnyParser, isLast: unknown, options?: { readonly with: InputList }): AnyParser {
  const node = toNode("repeatUntil", item);
  const test = callback("repeatUntil: isLast", isLast as RepeatUntil["isLast"]);
  if (!options) return toParser(make(RepeatUntil, node, test));
  return toParser(make(InformedRepeatUntil, node, toInputs("repeatUntil: with", options.with), test));
}
