import { ENTERS_CODE } from "../engine/base/traits.js";
import { newList } from "../engine/compiling/allocation.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import type { Facts } from "../engine/facts.js";
import type { Node } from "../engine/node.js";
import { type Cursor, HALT } from "../engine/reading/cursor.js";
import type { Writer } from "../engine/writing/writer.js";
import { emitItem, itemScope, mayUseIndex } from "./item-scope.js";
import { advanced, countItem, emitCountItem, emitWriteItems, Loop, stalled, writeItems } from "./loop.js";

/** `array(item, rest)`. */
export class UntilEnd extends Loop {
  constructor(readonly item: Node) {
    super("array", [item], 0, ENTERS_CODE);
  }

  override compiledParts(): readonly Node[] {
    return [this.item];
  }

  read(c: Cursor): unknown {
    let items: unknown[] = [];
    // Where the item being read began, or -1 between items.
    let start = -1;
    if (c.resuming) [items, start] = c.resume<[unknown[], number]>();
    const { scope } = c;
    const isNumbered = mayUseIndex(this.item);
    for (; ; start = -1) {
      if (start < 0) {
        c.runs?.read(c, this.item, items, items.length, Infinity);
        if (c.pos >= c.end) return c.exhausted() ? items : c.hold([items, -1]);
        start = c.pos;
      }
      if (isNumbered) c.scope = itemScope(items.length, scope);
      const value = c.field(items.length, this.item);
      c.scope = scope;
      if (value === HALT) return c.hold([items, start]);
      if (c.pos === start) return stalled(c);
      if (!countItem(c, items.push(value))) return c.overworked();
    }
  }

  override emit(g: Emitter): string {
    g.giveUpIf(g.more);
    const items = g.let(newList(g));
    g.line(`while (p < ${g.end}) {`);
    const start = g.let("p");
    g.line(`${items}.push(${emitItem(g, `${items}.length`, () => g.emit(this.item, 0))});
      ${advanced(g, this.item, start)}
      ${emitCountItem(g, `${items}.length`)}
    }`);
    return items;
  }

  write(w: Writer, items: unknown): boolean {
    if (!Array.isArray(items)) return w.misfit("an array", items);
    return w.compiled(this, items, items.length) ?? (writeItems(w, this.item, items, true) && w.close());
  }

  override emitWrite(g: WriteEmitter, items: string): void {
    g.require(`Array.isArray(${items})`);
    emitWriteItems(g, this.item, items, true);
    g.line("w.close();");
  }

  protected override describe(): Facts {
    return { item: this.item };
  }
}
