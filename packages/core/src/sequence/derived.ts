import { type Cursor, HALT } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import type { WrittenField } from "../engine/field-writer.js";
import { Misplaced } from "../engine/misplaced.js";
import { CHOOSES, DEFERRED, Node, toNode, toParser } from "../engine/node.js";
import type { Scope } from "../engine/scope.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, Silent } from "../parser.js";
import { quote } from "../show.js";
import { type DerivedField, DerivedValue } from "./derived-value.js";
import { withDistantPrefixes } from "./distant-prefix.js";
import { Struct, type StructBuilder } from "./struct.js";

/** A gap's size may change an offset, and that the gap's size. A struct is written at most this many times. */
const MAX_TRIES = 8;

/** What `derived` becomes in a struct. It reads as the parser inside does. */
class Hidden extends Node {
  readonly inner: Node;

  /** The parts are the parser, and perhaps the `ref` that gives its value. */
  constructor(parts: readonly Node[]) {
    super("derived", parts, parts[0]!.minSize, parts[0]!.shape);
    this.inner = parts[0]!;
  }

  read(c: Cursor): unknown {
    return this.inner.read(c);
  }

  override emit(g: Emitter): string {
    return g.emit(this.inner);
  }

  write(): never {
    throw new Error("a derived field is written by its struct");
  }

  override mapParts(convert: (part: Node) => Node): Node {
    return new Hidden(this.children.map(convert));
  }

  override builtFrom() {
    return [];
  }

  override mayStartWith(byte: number, calls: boolean): boolean {
    return this.inner.mayStartWith(byte, calls);
  }
}

class DerivingStruct extends Struct {
  /** The same fields with the derived ones kept, as the interpreter's `ref`s need them. */
  #full: Struct | undefined;
  #quick: Struct | false | undefined;
  #fields: readonly DerivedField[] | undefined;

  override read(c: Cursor): unknown {
    this.#full ??= new Struct(this.names, this.children, [...this.visible]);
    const all = this.#full.read(c) as Record<string, unknown> | typeof HALT;
    if (all === HALT) return HALT;
    const values = this.objectKeys.create();
    for (const key of this.objectKeys.keys) values[key] = all[key];
    return values;
  }

  protected override withChildren(children: readonly Node[]): Node {
    return new DerivingStruct(this.names, children, [...this.kept], this.visible);
  }

  #derivedFields(): readonly DerivedField[] {
    this.#fields ??= this.names.flatMap((name, index) => {
      const [node, source] = this.children[index]!.children as [Node, Node?];
      return this.visible[index] && !this.kept[index] ? [{ name, node, source, integer: node.facts.integer }] : [];
    });
    return this.#fields;
  }

  protected override writerOf(child: Node, index: number): WrittenField {
    const place = this.#derivedFields().findIndex(({ name }) => name === this.names[index]);
    if (place < 0) return super.writerOf(child, index);
    const { integer, source } = this.#derivedFields()[place]!;
    return {
      minSize: child.minSize,
      write: (w) => (w.scope!.unknowns![place] as DerivedValue).open(w),
      emitWrite: (_g, _value, offset) =>
        integer && !source ? { fits: "true", store: `w.scope.unknowns[${place}].start = p + ${offset};` } : undefined,
    };
  }

  override writtenAs(): Struct | undefined {
    this.#quick ??= withDistantPrefixes(this, this.#derivedFields()) ?? false;
    return this.#quick || undefined;
  }

  override write(w: Writer, values: unknown): boolean {
    const quick = this.writtenAs();
    if (!quick) return this.#solveAndWrite(w, values);
    const outer = w.gaps;
    w.gaps = new Array(this.#fields!.length);
    const written = quick.write(w, values);
    w.gaps = outer;
    return written;
  }

  #solveAndWrite(w: Writer, values: unknown): boolean {
    if (!this.objectKeys.admits(w, values)) return false;
    const fields = this.#derivedFields();
    const parent = w.scope;
    const before = w.checkpoint();
    let earlier: readonly DerivedValue[] | undefined;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const unknowns = new Array<DerivedValue>(fields.length);
      const scope: Scope = { owner: this, values, unknowns, parent };
      for (let at = 0; at < fields.length; at++) {
        unknowns[at] = new DerivedValue(fields[at]!, scope, earlier ? earlier[at]!.value : HALT);
      }
      const { aligned } = w;
      w.scope = scope;
      const done =
        this.writeFields(w, values) &&
        fillGaps(w, unknowns, w.aligned === aligned && w.claims.length === before.claims);
      w.scope = parent;
      if (done !== undefined) return done;
      if (!w.takeBack(before)) return false;
      earlier = unknowns;
    }
    return w.misfit("a value whose derived fields settle on one size", values);
  }

  override builtFrom() {
    return [...super.builtFrom(), ...this.visible];
  }
}

/** Undefined if a gap has the wrong size and the bytes after it may not move. */
function fillGaps(w: Writer, unknowns: readonly DerivedValue[], mayMove: boolean): boolean | undefined {
  // The last goes first, since its own parser may refer to an earlier one.
  for (let at = unknowns.length - 1; at >= 0; at--) if (!unknowns[at]!.settle(w)) return w.under(unknowns[at]!.name);
  let shift = 0;
  for (let at = 0; at < unknowns.length; at++) {
    const unknown = unknowns[at]!;
    if (unknown.checks && !unknown.checks.every((check) => check())) return w.under(unknown.name);
    if (unknown.start >= 0) unknown.start += shift;
    const moved = unknown.fill(w, mayMove);
    if (moved === undefined) return undefined;
    if (moved === false) return w.under(unknown.name);
    shift += moved;
  }
  return true;
}

const misuse = () =>
  new GrammarError(
    "derived must be a field of a struct by itself; put any wrapper inside it: derived(refine(u8, test))",
  );

class Derived extends Misplaced implements StructBuilder {
  constructor(parts: readonly Node[]) {
    super("derived", parts, parts[0]!.minSize, misuse);
  }

  buildStruct(names: readonly string[], fields: readonly Node[]): Node {
    const children = fields.map((field) => (field instanceof Derived ? new Hidden(field.children) : field));
    const isDerived = (index: number) => children[index] !== fields[index];
    for (const [index, name] of names.entries()) {
      const mayUse = (field: Node) =>
        field.traits & (DEFERRED | CHOOSES) || field.refs.some((ref) => ref === name || ref.startsWith(`${name}.`));
      if (isDerived(index) && fields[index]!.children.length === 1 && !children.some(mayUse)) {
        throw new GrammarError(`no ref in its struct names the derived field ${quote(name)}, so nothing decides it`);
      }
    }
    const kept = children.map((child, index) => !isDerived(index) && !child.facts.silent);
    const visible = kept.map((isKept, index) => isKept || isDerived(index));
    return new DerivingStruct(names, children, kept, visible);
  }
}

/**
 * A field that only describes another: a length, a count, a selector or a pointer. A later `ref` in its struct sees it,
 * the struct's value leaves it out, and `encode` works it out. With `source`, a `ref` to other fields, `encode` writes
 * that: use it for a copy or a total that reading does not need.
 * @example
 * encode(struct({ size: derived(u8), id: u8, text: ascii(ref("size")) }), { id: 7, text: "hi" })
 * // Uint8Array [2, 7, 104, 105]
 */
export function derived<P extends AnyParser, Source extends AnyParser = P>(
  parser: P,
  source?: Source,
): Parser<Infer<P>, RefsOf<P | Source>> & Silent {
  const parts = [toNode("derived", parser)];
  if (source !== undefined) parts.push(toNode("derived: the source", source));
  if (parts[1]?.minSize) throw new GrammarError(`derived: the source must be a ref, not ${parts[1].kind}`);
  return toParser(new Derived(parts));
}
