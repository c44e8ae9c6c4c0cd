import { sortAt, sortIndex } from "../engine/base/sort.js";
import { NEUTRAL, ROUNDS, VARIABLE } from "../engine/base/traits.js";
import { newObject } from "../engine/compiling/allocation.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import { emitWriteExactly } from "../engine/compiling/read-back-code.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import { type Mark, make, Node, toNode, toParser } from "../engine/node.js";
import { type Cursor, HALT } from "../engine/reading/cursor.js";
import { writeExactly } from "../engine/writing/read-back.js";
import type { Writable, Writer } from "../engine/writing/writer.js";
import type { AnyParser, Infer, Parser, RefsOf, Taken, Takes } from "../parser.js";
import type { FieldRef } from "../values/ref.js";
import { CaseTable, leastSize, toCases } from "./case-table.js";

class Dispatch extends Node {
  readonly table: CaseTable;
  readonly #exactSelector: Writable = { write: (w, value) => writeExactly(w, this.selector, value) };

  constructor(
    readonly selector: Node,
    readonly keys: readonly string[],
    readonly cases: readonly Node[],
  ) {
    super("dispatch", [selector, ...cases], selector.minSize + leastSize(cases), VARIABLE, NEUTRAL);
    this.table = new CaseTable(keys);
  }

  read(c: Cursor): unknown {
    let start = c.pos;
    let selected: unknown = HALT;
    if (c.resuming) [start, selected] = c.resume<[number, unknown]>();
    if (selected === HALT) selected = c.field("tag", this.selector);
    if (selected === HALT) return c.hold([start, HALT]);

    const index = this.table.indexOf(selected);
    const node = this.cases[index];
    if (!node) return c.mismatch(start, c.quiet ? "" : this.table.expected, selected);
    const value = c.field("value", node);
    if (value === HALT) return c.hold([start, selected]);
    if (index === this.keys.length) return { tag: null, selector: selected, value };
    return { tag: this.table.ranges[index] ? selected : this.table.forms[index]![0], value };
  }

  override emit(g: Emitter): string {
    const { table, keys } = this;
    const selected = g.let(g.emit(this.selector));
    return table.emit(g, selected, this.cases, (value, index) => {
      if (index === keys.length) return newObject(g, ["tag", "selector", "value"], ["null", selected, value]);
      return newObject(
        g,
        ["tag", "value"],
        [table.ranges[index] ? selected : g.constant(table.forms[index]![0]), value],
      );
    });
  }

  write(w: Writer, member: unknown): boolean {
    if (typeof member !== "object" || member === null) return w.misfit("an object with a tag and a value", member);
    const index = this.writeSelector(w, member as Record<string, unknown>);
    return index !== false && w.field("value", this.cases[index]!, (member as Record<string, unknown>).value);
  }

  /** Returns the index of the member's case, or false after a misfit. */
  writeSelector(w: Writer, { tag, selector }: Record<string, unknown>): number | false {
    const fallback = this.keys.length;
    if (tag === null && this.cases[fallback]) {
      if (this.table.indexOf(selector) < fallback) {
        return w.misfit("a value that has no case of its own", selector) || w.under("selector");
      }
      return writeExactly(w, this.selector, selector) ? fallback : w.under("selector");
    }

    const index = this.table.indexOf(tag);
    const forms = this.table.ranges[index] ? [tag] : this.table.forms[index];
    if (!forms) return w.misfit(this.table.expected, tag) || w.under("tag");
    const exact = this.#exactSelector;
    let written = false;
    // Which form the selector takes is not known, so each is offered; if none fits, the tag's own misfit is reported.
    for (let form = 0; form < forms.length && !written; form++) {
      // A callback may throw at the later forms, which are only guesses.
      if (form > 0) w.choosing++;
      written = w.attempt(exact, forms[form]);
      if (form > 0) w.choosing--;
      if (w.stopped) return w.under("tag");
    }
    return (written || w.field("tag", exact, forms[0])) && index;
  }

  override emitWrite(g: WriteEmitter, member: string): void {
    g.require(`typeof ${member} === "object" && ${member} !== null`);
    const [table, count] = [g.constant(this.table), this.keys.length];
    const tag = g.let(`${member}.tag`);
    const index = g.let(`${table}.indexOf(${tag})`);
    // The form that the selector most likely takes is written in line. Any other is left to `writeSelector`.
    const likely = this.table.forms.map((forms, at) => (this.table.ranges[at] ? undefined : this.#likelyForm(forms)));
    const form = g.let(`${index} < ${count} ? ${g.constant(likely)}[${index}] ?? ${tag} : ${member}.selector`);
    g.require(`${index} < ${count} || (${tag} === null && ${table}.indexOf(${form}) === ${count})`);
    const { refTo } = this.selector.facts;
    const field = refTo === undefined ? undefined : g.scope.get(refTo);
    const [done, failed] = [g.name(), g.name()];
    g.line(`${done}: {`);
    if (field) {
      const isNamed = `${g.constant(likely)}[${index}] !== undefined && ${table}.indexOf(${field}) === ${index}`;
      g.line(`if (${field} === ${form} || (${isNamed})) break ${done};`);
    } else {
      // An integer that does not fit leaves nothing behind.
      const before = this.selector.facts.integer ? undefined : g.checkpoint().object;
      g.line(`${failed}: {`);
      g.onMisfit(`break ${failed};`, () => emitWriteExactly(g, this.selector, form));
      g.line(`break ${done}}`);
      if (before) g.require(`w.takeBack(${before}) && !w.stopped`);
    }
    g.require(`${g.constant(this)}.writeSelector(w, ${member}) !== false`);
    g.line("}");
    g.select(index, this.cases, g.let(`${member}.value`));
  }

  /** A later form is only a guess, at which an inverse might throw, so it is taken only for a selector that has none. */
  #likelyForm(forms: readonly unknown[]): unknown {
    const { selector } = this;
    const isPlain = !(selector.traits & ROUNDS);
    return (isPlain ? forms.find((form) => selector.mayWrite(sortAt(sortIndex(form)))) : undefined) ?? forms[0];
  }

  override markRequiredBytes(mark: Mark, offset: number): void {
    this.selector.markRequiredBytes(mark, offset);
  }
}

/** Only a number's own spelling is that number: "1.0" and "007" stay text. */
type Tag<Key> = string extends Key
  ? string | number
  : Key extends `${infer N extends number}`
    ? number extends N
      ? Key
      : N
    : Key;
type RangeKey = `${number}..${number}`;
/** The integers from 0 to `High`, or `number` if that is no byte. */
type UpTo<High extends string, Below extends number[] = []> = `${Below["length"]}` extends High
  ? Below[number] | Below["length"]
  : Below["length"] extends 255
    ? number
    : UpTo<High, [...Below, Below["length"]]>;
/** The numbers in a range are listed where they are few, so that checking `tag` still narrows. */
type Between<Key> = Key extends `${infer Low extends number}..${infer High}`
  ? number extends UpTo<`${Low}`> | UpTo<High>
    ? number
    : Exclude<UpTo<High>, UpTo<`${Low}`>> | Low
  : number;
/** A range's tag is the selector's value, of the type `Value`. */
type RangeTag<Key, Value, Numbers> = Value extends string ? Key : number extends Value ? Numbers : Value;
type Members<S extends Selector, C extends Cases> = {
  [Key in keyof C]: {
    tag: Key extends RangeKey ? RangeTag<Key, Infer<S>, Between<Key>> : Tag<Key>;
    value: Infer<C[Key]>;
  };
}[keyof C];
type MemberInputs<S extends Selector, C extends Cases> = {
  [Key in keyof C]: {
    readonly tag: Key extends RangeKey ? RangeTag<Key, Infer<S>, number> : Tag<Key>;
    readonly value: Taken<C[Key]>;
  };
}[keyof C];
type Selected<S extends Selector> = S extends FieldRef ? string | number | bigint | boolean : Infer<S>;
type Cases = Readonly<Record<string | number, AnyParser>>;
type Selector = Parser<string | number | bigint | boolean, string>;
type Dispatched<S extends Selector, C extends Cases> = Parser<Members<S, C>, RefsOf<S | C[keyof C]>> &
  Takes<MemberInputs<S, C>>;
type WithFallback<S extends Selector, C extends Cases, F extends AnyParser> = Parser<
  Members<S, C> | { tag: null; selector: Selected<S>; value: Infer<F> },
  RefsOf<S | C[keyof C] | F>
> &
  Takes<MemberInputs<S, C> | { readonly tag: null; readonly selector: Selected<S>; readonly value: Taken<F> }>;
/** Any selector but an `enumeration` that has a name with no case. Only then can a case be a misspelling. */
type Covered<C> = { readonly "~names"?: NoInfer<keyof C> };
/** Refuses a case that is none of the names. */
type OnlyNames<C, Name extends string> = string extends Name
  ? unknown
  : {
      readonly [Key in keyof C]: string extends Key
        ? unknown
        : `${Key & (string | number)}` extends Name
          ? unknown
          : `a case must be one of the enumeration's names, such as ${Name}`;
    };

/**
 * Reads `selector` (a parser or a `ref`), then the case that it names, as `{ tag, value }`: a union that checking `tag`
 * narrows. Any other selector is a mismatch, or with a `fallback` gives `{ tag: null, selector, value }`.
 *
 * - A flag selects the case `true` or `false`, or else 1 or 0.
 * - A key such as `"2..4"` or `"0x80..0x8f"` is a range of integers with both its ends, and its tag is the selector's
 *   value. A key of one value wins over a range, and an earlier range over a later.
 * - With an {@link enumeration} as the selector, TypeScript catches a misspelt case, provided that some name has no
 *   case.
 * @example parse(dispatch(u8, { 1: utf8(u8), 2: f32be }, rest), "\x01\x02hi") // { tag: 1, value: "hi" }
 */
export function dispatch<S extends Selector, C extends Cases>(selector: S & Covered<C>, cases: C): Dispatched<S, C>;
export function dispatch<S extends Selector, C extends Cases, F extends AnyParser>(
  selector: S & Covered<C>,
  cases: C,
  fallback: F,
): WithFallback<S, C, F>;
export function dispatch<S extends Selector, C extends Cases, Name extends string = string>(
  selector: S & { readonly "~names"?: Name },
  cases: C & NoInfer<OnlyNames<C, Name>>,
): Dispatched<S, C>;
export function dispatch<S extends Selector, C extends Cases, F extends AnyParser, Name extends string = string>(
  selector: S & { readonly "~names"?: Name },
  cases: C & NoInfer<OnlyNames<C, Name>>,
  fallback: F,
): WithFallback<S, C, F>;
export function dispatch(selector: Selector, cases: Cases, fallback?: AnyParser): AnyParser {
  return toParser(make(Dispatch, toNode("dispatch: the selector", selector), ...toCases("dispatch", cases, fallback)));
}
