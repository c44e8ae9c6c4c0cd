import { bounds, type CountRange } from "../engine/base/arguments.js";
import { ENTERS_CODE, REWINDS } from "../engine/base/traits.js";
import { newList } from "../engine/compiling/allocation.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import type { Facts } from "../engine/facts.js";
import { make, type Node, toNode, toParser } from "../engine/node.js";
import { type Cursor, HALT, MISS } from "../engine/reading/cursor.js";
import { refusesByte } from "../engine/writing/claim.js";
import type { Writer } from "../engine/writing/writer.js";
import type { AnyParser, Infer, Parser, RefsOf, Taken, Takes } from "../parser.js";
import { plural } from "../show.js";
import { emitItem, itemScope, mayUseIndex } from "./item-scope.js";
import {
  advanced,
  countItem,
  emitCountItem,
  emitWriteItem,
  emitWriteItems,
  Loop,
  stalled,
  writeItems,
} from "./loop.js";
import { Picked } from "./pick.js";

/** `first` reads the first item and `next` each later one. They differ by a separator, if there is one. */
class Many extends Loop {
  #endsBefore: ((byte: number) => boolean) | undefined;

  constructor(
    kind: string,
    readonly first: Node,
    readonly next: Node,
    readonly min: number,
    readonly max: number,
  ) {
    super(kind, first === next ? [first] : [first, next], min * first.minSize, REWINDS | ENTERS_CODE);
  }

  override compiledParts(): readonly Node[] {
    return [this.next];
  }

  read(c: Cursor): unknown {
    return c.rewound(this, this.#readItems(c));
  }

  #readItems(c: Cursor): unknown {
    let items: unknown[] = [];
    let start = c.pos;
    if (c.resuming) [items, start] = c.resume<[unknown[], number]>();
    const { scope } = c;
    const isNumbered = mayUseIndex(this.next);
    while (items.length < this.max) {
      if ((items.length > 0 || this.first === this.next) && c.runs?.read(c, this.next, items, items.length, this.max)) {
        start = c.pos;
        if (items.length === this.max) break;
      }
      const index = items.length;
      const item = index === 0 ? this.first : this.next;
      if (isNumbered) c.scope = itemScope(index, scope);
      const value = index < this.min ? c.field(index, item) : c.attempt(item, index);
      c.scope = scope;
      if (value === MISS) break;
      if (value === HALT) return c.hold([items, start]);
      if (c.pos === start && item === this.next) return stalled(c);
      start = c.pos;
      if (!countItem(c, items.push(value))) return c.overworked();
    }
    return items;
  }

  override emit(g: Emitter): string {
    const items = g.let(newList(g));
    return g.rewinding(this, () => emitItem(g, `${items}.length`, () => this.#emitItems(g, items)));
  }

  #emitItems(g: Emitter, items: string): string {
    const { first, next } = this;
    const loop = g.name();
    if (first !== next && this.max > 0) {
      g.line(`${loop}: {`);
      g.attempt(first, (value) => `${items}.push(${value}); break ${loop};`);
      g.line(`}if (${items}.length > 0)`);
    }
    g.line(`${loop}: while (${this.max === Infinity ? "true" : `${items}.length < ${this.max}`}) {`);
    const start = g.let("p");
    const keep = (value: string) => `${advanced(g, next, start)}
      ${items}.push(${value});
      ${emitCountItem(g, `${items}.length`)}
      continue ${loop};`;
    g.attempt(next, keep, start);
    g.line("break}");
    if (this.min > 0) g.failIf(`${items}.length < ${this.min}`);
    return items;
  }

  write(w: Writer, items: unknown): boolean {
    if (!Array.isArray(items)) return w.misfit("an array", items);
    if (items.length < this.min) return w.misfit(`at least ${plural(this.min, "item")}`, items);
    if (items.length > this.max) return w.misfit(`at most ${plural(this.max, "item")}`, items);
    return w.compiled(this, items, items.length) ?? this.#writeItems(w, items);
  }

  #writeItems(w: Writer, items: readonly unknown[]): boolean {
    const { first, next } = this;
    const apart = first !== next && items.length > 0;
    if (apart && !writeItems(w, first, items.slice(0, 1), false)) return false;
    return writeItems(w, next, items, true, apart ? 1 : 0) && this.endItems(w, items);
  }

  override emitWrite(g: WriteEmitter, items: string): void {
    const { first, next, min, max } = this;
    g.require(`Array.isArray(${items}) && ${items}.length >= ${min} && ${items}.length <= ${max}`);
    if (first !== next) {
      g.line(`if (${items}.length > 0) {`);
      emitWriteItem(g, first, items, "0");
      g.line("}");
    }
    emitWriteItems(g, next, items, true, first === next ? 0 : 1);
    g.require(`${g.constant(this)}.endItems(w, ${items})`);
  }

  endItems(w: Writer, items: readonly unknown[]): boolean {
    if (items.length === this.max) return true;
    const another = items.length === 0 ? this.first : this.next;
    const expected = "items followed by bytes that would not be read as another";
    this.#endsBefore ??= refusesByte(this.next);
    const shortCut = another === this.next ? this.#endsBefore : undefined;
    const { scope } = w;
    if (mayUseIndex(another)) w.scope = itemScope(items.length, scope);
    const claimed = w.claim(items, w.pos, expected, (c) => c.attempt(another) === MISS, shortCut);
    w.scope = scope;
    return claimed;
  }

  protected override describe(): Facts {
    return { item: this.first };
  }
}

/**
 * Items for as long as they match. The bytes of the first that does not are left for the next parser.
 * @example parse(many(tag("ab"), { min: 1 }), "abab") // ["ab", "ab"]
 */
export function many<P extends AnyParser>(
  item: P,
  range?: CountRange,
): Parser<Infer<P>[], RefsOf<P>> & Takes<readonly Taken<P>[]> {
  const node = toNode("many", item);
  return toParser(make(Many, "many", node, node, ...bounds("many", range)));
}

/**
 * Like {@link many}, with a separator between items. A separator that no item follows is left. It encodes if the
 * separator has only one value, as a `tag` has.
 */
export function sepBy<P extends AnyParser, Separator extends AnyParser>(
  item: P,
  separator: Separator,
  range?: CountRange,
): Parser<Infer<P>[], RefsOf<P | Separator>> & Takes<readonly Taken<P>[]> {
  const node = toNode("sepBy", item);
  const next = make(Picked, "preceded", [toNode("sepBy", separator), node], 1);
  return toParser(make(Many, "sepBy", node, next, ...bounds("sepBy", range)));
}
