import type { Sort } from "../engine/base/sort.js";
import { NEUTRAL, VARIABLE } from "../engine/base/traits.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import type { WriteEmitter } from "../engine/compiling/write-emitter.js";
import { type Field, make, Node, toNode, toParser } from "../engine/node.js";
import { type Cursor, HALT, MISS } from "../engine/reading/cursor.js";
import { lookUp, type Scope } from "../engine/reading/scope.js";
import type { Misfit } from "../engine/writing/misfit.js";
import { isOpen } from "../engine/writing/unknown.js";
import type { Writer } from "../engine/writing/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, Taken, Takes } from "../parser.js";
import { quote } from "../show.js";
import { CaseTable, leastSize, toCases } from "./case-table.js";
import { mayHold, selectorsOf } from "./select-keys.js";
import { mayBeRef, selectorValue } from "./selector.js";

const NO_CASE = "a value that fits a case which the derived selector can name";

class Select extends Node {
  readonly table: CaseTable;
  readonly #selectors: (readonly unknown[])[] = [];

  constructor(
    readonly selector: Node,
    readonly keys: readonly string[],
    readonly cases: readonly Node[],
  ) {
    super("select", [selector, ...cases], leastSize(cases), VARIABLE, NEUTRAL);
    this.table = new CaseTable(keys);
    if (!this.extensions.includes(checkSelects)) this.extensions = [...this.extensions, checkSelects];
  }

  read(c: Cursor): unknown {
    let index = c.resuming ? c.resume<number>() : -1;
    if (index < 0) {
      const selected = this.selector.read(c);
      if (selected === HALT) return c.hold(-1);
      index = this.table.indexOf(selected);
      if (!this.cases[index]) return c.mismatch(c.pos, c.quiet ? "" : this.#expected, selected);
    }
    const value = this.cases[index]!.read(c);
    return value === HALT ? c.hold(index) : value;
  }

  get #expected(): string {
    const { refTo } = this.selector.facts;
    return `${refTo === undefined ? "its selector" : `the field ${quote(refTo)}`} to be ${this.table.expected}`;
  }

  override emit(g: Emitter): string {
    return this.table.emit(g, g.let(g.emit(this.selector)), this.cases);
  }

  write(w: Writer, value: unknown): boolean {
    const selected = selectorValue(w, this.selector);
    if (selected === HALT) return false;
    const node = selected === MISS ? undefined : this.cases[this.table.indexOf(selected)];
    if (!this.#isOpen(w)) {
      if (selected === MISS) return w.oneWay("a select whose selector is read from bytes of its own");
      return node ? node.write(w, value) : w.misfit(this.#expected, selected);
    }
    const { inexact } = w;
    const asGuessed = { write: () => node!.write(w, value) && (w.inexact === inexact || w.misfit(NO_CASE, value)) };
    return (node !== undefined && this.#attempt(w, asGuessed)) || (!w.stopped && this.#choose(w, value));
  }

  override emitWrite(g: WriteEmitter, value: string): void {
    const { refTo } = this.selector.facts;
    const field = refTo === undefined ? undefined : g.scope.get(refTo);
    const index = g.let(field ? `${g.constant(this.table)}.indexOf(${field})` : `${g.constant(this)}.settledIndex(w)`);
    g.line(`if (${index} >= 0) {`);
    g.select(index, this.cases, value);
    g.line("} else");
    g.interpret(this, value);
  }

  /** The index of the case, or -1 if that may yet change. */
  settledIndex(w: Writer): number {
    const selected = this.#isOpen(w) ? MISS : selectorValue(w, this.selector);
    return selected === MISS || selected === HALT ? -1 : this.table.indexOf(selected);
  }

  /** Whether the selector depends on a `derived` field that may yet get another value. */
  #isOpen(w: Writer): boolean {
    return (this.selector.needs ?? []).some((name) => isOpen(lookUp(w.scope, name)));
  }

  /** Offers a value to a case that may not be meant for it. */
  #attempt(w: Writer, offer: { write(): boolean }): boolean {
    w.choosing++;
    const written = w.attempt(offer, undefined);
    w.choosing--;
    return written;
  }

  /** Takes the first case that gives the value back exactly, or else the first that it fits, as `alt` would. */
  #choose(w: Writer, value: unknown): boolean {
    const { inexact } = w;
    let rounded: (() => boolean) | undefined;
    let best: Misfit | undefined;
    for (const [index, node] of this.cases.entries()) {
      const write = () => node.write(w, value) && this.#guess(w, index, value);
      const exactly = () => {
        if (!write()) return false;
        rounded ??= write;
        return w.inexact === inexact || w.misfit(NO_CASE, value);
      };
      if (this.#attempt(w, { write: exactly })) return true;
      if (w.stopped || !w.step()) return false;
      if (!best || w.fault!.keys.length > best.keys.length) best = w.fault;
    }
    if (rounded) return this.#attempt(w, { write: rounded });
    w.fault = best;
    return best!.kind === "mismatch" && best!.keys.length === 0 && w.misfit(NO_CASE, value);
  }

  /** Has the selector name a case. Other cases may fit too, so a parser that knows the field's value overrules this. */
  #guess(w: Writer, index: number, value: unknown): boolean {
    const selected = selectorValue(w, this.selector);
    if (selected === HALT) return false;
    if (selected !== MISS && this.table.indexOf(selected) === index) return true;
    const { guessing, proposals } = w;
    w.guessing = true;
    this.#selectors[index] ??= selectorsOf(this.table, index);
    const isNamed = this.#selectors[index].some(
      (form) => !w.stopped && w.proposals === proposals && w.attempt(this.selector, form),
    );
    w.guessing = guessing;
    return isNamed || (!w.stopped && w.misfit(NO_CASE, value));
  }

  /** Throws unless every key can match, as far as the table and the selector's field show. */
  checkKeys(field?: Node): void {
    for (const [index, key] of this.keys.entries()) {
      if (selectorsOf(this.table, index).some((value) => !field || mayHold(field, value))) continue;
      const reason = field
        ? `the field ${quote(this.selector.facts.refTo!)} never has such a value`
        : "it is empty, or other keys take all of it";
      throw new GrammarError(`select: the key ${quote(key)} can never match, since ${reason}`);
    }
  }

  override mayWrite(sort: Sort): boolean {
    return this.cases.some((node) => node.mayWrite(sort));
  }
}

/** Checks the keys of each `select` whose selector is one of these fields, or lies in one. */
function checkSelects({ fields }: { fields: readonly Field[] }): void {
  const nodes = fields.map(({ node }) => node);
  for (const name of new Set(nodes.flatMap((node) => node.refs))) {
    const [first, ...deeper] = name.split(".");
    const outermost = fields.find((field) => field.name === first)?.node;
    const field = deeper.reduce((node, key) => node?.facts.field?.(key), outermost);
    if (!field) continue;
    const leadsToOne = (node: Node) => node.refs.includes(name) && node.extensions.includes(checkSelects);
    const parts = new Set(nodes.filter(leadsToOne));
    for (const node of parts) {
      if (node instanceof Select && node.selector.facts.refTo === name) node.checkKeys(field);
      // Inside a `given` or a struct that has the name too, it means another field.
      if ((node as Partial<Scope["owner"]>).route?.(name)) continue;
      for (const part of node.children.filter(leadsToOne)) parts.add(part);
    }
  }
}

type Cases = Readonly<Record<string | number, AnyParser>>;
type Selector = Parser<string | number | bigint | boolean, string>;
type Selected<S extends Selector, P extends AnyParser> = Parser<Infer<P>, RefsOf<S | P>> & Takes<Taken<P>>;

/**
 * The value of the case that an earlier field names, with no `{ tag, value }` around it. Any other value of the field
 * is a mismatch, unless there is a `fallback`.
 *
 * Keys are as in {@link dispatch}, but one that can never match is a {@link GrammarError}: an empty range, one that
 * other keys cover, or a value that the field cannot have, such as 256 for a `u8`.
 * @example
 * parse(struct({ type: u8, body: select(ref("type"), { 1: u8, "2..4": cstring }) }), "\x03hi\0")
 * // { type: 3, body: "hi" }
 */
export function select<S extends Selector, C extends Cases>(selector: S, cases: C): Selected<S, C[keyof C]>;
export function select<S extends Selector, C extends Cases, F extends AnyParser>(
  selector: S,
  cases: C,
  fallback: F,
): Selected<S, C[keyof C] | F>;
export function select(selector: Selector, cases: Cases, fallback?: AnyParser): AnyParser {
  const source = toNode("select: the selector", selector);
  if (!mayBeRef(source)) {
    throw new GrammarError(`select needs a ref to an earlier field, not ${source.kind}; dispatch takes a parser`);
  }
  const node = make(Select, source, ...toCases("select", cases, fallback));
  node.checkKeys();
  return toParser(node);
}
