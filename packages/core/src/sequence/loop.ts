import { LOOPS, NEUTRAL, VARIABLE } from "../engine/base/traits.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import { Node } from "../engine/node.js";
import type { Cursor, Halt } from "../engine/reading/cursor.js";
import { countBlocks, ITEM_BLOCK } from "../engine/reading/work.js";
import type { Writer } from "../engine/writing/writer.js";
import { itemScope, mayUseIndex, withoutIndex } from "./item-scope.js";

/** A list that has no count. It gives its items their `index`. */
export abstract class Loop extends Node {
  constructor(kind: string, children: readonly Node[], minSize: number, traits = 0) {
    super(kind, children, minSize, VARIABLE, LOOPS | NEUTRAL | traits);
    this.refs = withoutIndex(this.refs);
  }

  override outerRefs(refs: readonly (readonly string[])[]): readonly string[] {
    return withoutIndex(super.outerRefs(refs));
  }
}

/** With no count, an item that uses no bytes would repeat for ever. */
export const ADVANCE = "an item that uses at least one byte, so that the loop ends";

export const stalled = (c: Cursor): Halt => c.limit(ADVANCE);

/** The statement that follows an item which began at `start`. */
export const advanced = (g: Emitter, item: Node, start: string) =>
  item.minSize > 0 ? "" : `if (p === ${start}) ${g.giveUp}`;

/** Counts the work of a loop that has just read its `count`th item. False if there has been too much. */
export const countItem = (c: Cursor, count: number) => (count & (ITEM_BLOCK - 1)) !== 0 || countBlocks(c.work, c.pos);

/** The statement that does the same. */
export const emitCountItem = (g: Emitter, count: string) =>
  g.counts
    ? `if ((${count} & ${ITEM_BLOCK - 1}) === 0 && !${g.constant(countBlocks)}(${g.cursor}.work, c.base + p)) ${g.giveUp}`
    : "";

export function writeItems(w: Writer, item: Node, items: readonly unknown[], mustAdvance: boolean, from = 0): boolean {
  const { scope } = w;
  const isNumbered = mayUseIndex(item);
  for (let index = from; index < items.length; index++) {
    const start = w.pos;
    if (isNumbered) w.scope = itemScope(index, scope);
    const written = item.write(w, items[index]);
    w.scope = scope;
    if (!written || (mustAdvance && w.pos === start && !w.misfit(ADVANCE, items[index]))) {
      return w.under(index);
    }
  }
  return true;
}

export function emitWriteItem(g: WriteEmitter, item: Node, items: string, index: string): void {
  const emit = () => g.emit(item, g.let(`${items}[${index}]`));
  if (mayUseIndex(item)) g.with("scope", `${g.constant(itemScope)}(${index}, w.scope)`, emit);
  else emit();
}

/** `writeItems` as code. */
export function emitWriteItems(g: WriteEmitter, item: Node, items: string, mustAdvance: boolean, from = 0): void {
  const index = g.name();
  g.line(`for (let ${index} = ${from}; ${index} < ${items}.length; ${index}++) {`);
  const start = mustAdvance && item.minSize === 0 && g.let("w.pos");
  emitWriteItem(g, item, items, index);
  if (start) g.require(`w.pos !== ${start}`);
  g.line("}");
}

/** Counts an item that used no bytes, and says whether there have now been too many. */
export function tooManyEmpty(c: Cursor, offset: number): boolean {
  return ++c.emptyItems > c.maxEmptyItems + Math.abs(offset - c.start);
}

export const tooManyEmptyItems = (c: Cursor) =>
  c.limit(`at most ${c.maxEmptyItems} items that use no bytes (maxEmptyItems)`);
