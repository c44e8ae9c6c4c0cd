// `repeatUntil` with the option `with`.

import { newList } from "../engine/compiling/allocation.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { Node } from "../engine/node.js";
import { type Cursor, HALT, MISS } from "../engine/reading/cursor.js";
import { agrees } from "../engine/writing/agree.js";
import { impliedValue, roundTrip } from "../engine/writing/read-back.js";
import type { Writer } from "../engine/writing/writer.js";
import type { Inputs } from "../values/inputs.js";
import { callReading, callWriting, emitCall } from "../values/reject.js";
import { emitItem, itemScope } from "./item-scope.js";
import { countItem, emitCountItem, Loop, tooManyEmpty, tooManyEmptyItems } from "./loop.js";

const ONLY_LAST = "items of which only the last ends the run";

export class InformedRepeatUntil extends Loop {
  constructor(
    readonly item: Node,
    readonly inputs: Inputs,
    readonly isLast: (...values: unknown[]) => unknown,
  ) {
    super("repeatUntil", [item, inputs], item.minSize);
  }

  /** Reads the inputs after an item, and tests it. */
  #ends(c: Cursor, start: number, value: unknown): unknown {
    const inputs = this.inputs.read(c);
    return inputs === HALT ? HALT : callReading(c, start, this.isLast, [value, ...(inputs as unknown[])]);
  }

  read(c: Cursor): unknown {
    let [items, start, value] = c.resuming ? c.resume<[unknown[], number, unknown]>() : [[], c.pos, HALT as unknown];
    const { scope } = c;
    for (; ; start = c.pos, value = HALT) {
      c.scope = itemScope(items.length, scope);
      if (value === HALT) value = c.field(items.length, this.item);
      const ends = value === HALT ? HALT : this.#ends(c, start, value);
      c.scope = scope;
      if (ends === HALT) return c.hold([items, start, value]);
      if (!countItem(c, items.push(value))) return c.overworked();
      if (ends) return items;
      // The inputs may end a run of items that use no bytes, as `index` would.
      if (c.pos === start && tooManyEmpty(c, start)) return tooManyEmptyItems(c);
    }
  }

  override emit(g: Emitter): string {
    const items = g.let(newList(g));
    g.line("for (;;) {");
    const start = g.let("p");
    const [value, ends] = emitItem(g, `${items}.length`, () => {
      const item = g.let(g.emit(this.item, 0));
      return [item, emitCall(g, this.isLast, [item, ...this.inputs.emitEach(g)])];
    });
    g.line(`${items}.push(${value});
      ${emitCountItem(g, `${items}.length`)}
      if (${ends}) break;`);
    g.giveUpIf(`p === ${start} && ${g.constant(tooManyEmpty)}(${g.cursor}, c.base + p)`);
    g.line("}");
    return items;
  }

  write(w: Writer, items: unknown): boolean {
    if (!Array.isArray(items)) return w.misfit("an array", items);
    const { scope } = w;
    for (const [index, value] of items.entries()) {
      w.scope = itemScope(index, scope);
      const written = this.#writeItem(w, value, index === items.length - 1);
      w.scope = scope;
      if (!written) return w.under(index);
    }
    return items.length > 0 || w.misfit(ONLY_LAST, items);
  }

  #writeItem(w: Writer, value: unknown, isLast: boolean): boolean {
    const read = roundTrip(w, this.item, value, agrees);
    const inputs = read === HALT ? HALT : impliedValue(w, this.inputs);
    const isRight = (ends: unknown) => ends !== HALT && Boolean(ends) === isLast;
    if (inputs === MISS) return w.claim(value, w.pos, ONLY_LAST, (c) => isRight(this.#ends(c, c.pos, read)));
    const ends = inputs === HALT ? HALT : callWriting(w, this.isLast, [read, ...(inputs as unknown[])]);
    return ends !== HALT && (isRight(ends) || w.misfit(ONLY_LAST, value));
  }
}
