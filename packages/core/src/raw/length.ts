import { wholeNumber } from "../engine/arguments.js";
import { type Cursor, HALT } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { LONG, Node, PLAIN, ROUNDS, type Shape, VARIABLE } from "../engine/node.js";
import { writeExactly } from "../engine/read-back.js";
import { UNCOUNTED_SIZE } from "../engine/work.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { Parser } from "../parser.js";
import { show } from "../show.js";

/** The type of `rest`, which is both a parser and a length. */
export interface Rest extends Parser<Uint8Array> {
  readonly kind: "rest";
}

/** A number, a parser for a prefix, a `ref` to an earlier field, or `rest`. */
export type Length = number | Parser<number | bigint, string> | Rest;

/** A length that the grammar states. */
export class Stated extends Node {
  constructor(readonly count: number) {
    super("length", [], 0, PLAIN);
  }

  read(): number {
    return this.count;
  }

  override emit(): string {
    return `${this.count}`;
  }

  write(w: Writer, count: unknown): boolean {
    return count === this.count || w.misfit(`a length of ${this.count}`, count);
  }

  override builtFrom() {
    return [this.count];
  }
}

/** As many units as it takes to cover what is left. A last, partial unit is then found to be truncated. */
export class Remaining extends Node {
  constructor(readonly unit: number) {
    super("length", [], 0);
  }

  read(c: Cursor): unknown {
    return c.exhausted() ? Math.ceil((c.end - c.pos) / this.unit) : HALT;
  }

  override emit(g: Emitter): string {
    g.line(`if(${g.more})${g.giveUp}`);
    return g.let(this.unit === 1 ? `${g.end}-p` : `Math.ceil((${g.end}-p)/${this.unit})`);
  }

  write(): boolean {
    return true;
  }

  override builtFrom() {
    return [this.unit];
  }
}

/** A number or bigint as a count, or -1 if it is not one. */
export function toCount(value: unknown): number {
  const count = typeof value === "bigint" ? Number(value) : value;
  return Number.isInteger(count) && (count as number) >= 0 ? (count as number) + 0 : -1;
}

/** A length that a prefix or a `ref` gives. */
class Announced extends Node {
  constructor(readonly source: Node) {
    super("length", [source], source.minSize);
  }

  read(c: Cursor): unknown {
    const start = c.resuming ? c.resume<number>() : c.pos;
    const value = this.source.read(c);
    if (value === HALT) return c.hold(start);
    const count = toCount(value);
    return count >= 0 ? count : c.mismatch(start, "a length that is a whole number, 0 or more", value);
  }

  override emit(g: Emitter): string {
    const value = g.emit(this.source);
    if (/^u(8|16|24|32)(.e)?$/.test(this.source.kind)) return value;
    const count = g.let(
      `typeof ${value}==="number"&&${value}>>>0===${value}?${value}>>>0:${g.constant(toCount)}(${value})`,
    );
    g.line(`if(${count}<0)${g.fail}`);
    return count;
  }

  write(w: Writer, count: unknown): boolean {
    // Most prefixes cannot round, and a direct call is quicker.
    if (this.traits & ROUNDS ? writeExactly(w, this.source, count) : this.source.write(w, count)) return true;
    const { kind, expected } = w.fault!;
    return kind === "mismatch" && w.misfit(`a length that is ${expected}`, count);
  }

  override builtFrom() {
    return [];
  }
}

/** A node whose value is the count. `unit` is the size of what is counted, which only `rest` needs. */
export function toLength(what: string, length: Length, unit = 1): Node {
  if (typeof length === "number") return new Stated(wholeNumber(`${what}: the length`, length));
  if (!(length instanceof Node)) {
    throw new GrammarError(`${what}: the length must be a number, a parser, ref("field") or rest, not ${show(length)}`);
  }
  return length.kind === "rest" ? new Remaining(unit) : new Announced(length);
}

/** The shape of a node that works on each of its units: a long run is VARIABLE, so that its work is counted. */
export const countedShape = (length: Node, unit: number, shape: Shape): Shape =>
  length instanceof Stated && length.count * unit <= UNCOUNTED_SIZE ? shape : VARIABLE;

/** A length, then a body of that many units. */
export abstract class Counted extends Node {
  /** `shape` is what it would be if the length were stated. */
  constructor(
    kind: string,
    readonly length: Node,
    unit: number,
    shape: Shape,
    inner: readonly Node[] = [],
    traits = 0,
  ) {
    const stated = length instanceof Stated;
    const long = stated && shape !== VARIABLE ? 0 : LONG;
    super(
      kind,
      [length, ...inner],
      stated ? length.count * unit : length.minSize,
      stated ? shape : VARIABLE,
      traits | long,
    );
  }

  protected abstract readBody(c: Cursor, count: number): unknown;
  protected abstract emitBody(g: Emitter, count: string): string;

  read(c: Cursor): unknown {
    let count: unknown = c.resuming ? c.resume() : HALT;
    if (count === HALT) count = this.length.read(c);
    const value = count === HALT ? HALT : this.readBody(c, count as number);
    return value === HALT ? c.hold(count) : value;
  }

  override emit(g: Emitter): string {
    return this.emitBody(g, g.emit(this.length));
  }

  /** Emits the check for a body of `size` bytes, which a fixed node has had already. */
  protected emitNeed(g: Emitter, size: string): void {
    if (this.shape === VARIABLE) g.need(size);
  }

  /** The last step of `write`. */
  protected finish(w: Writer): true {
    return this.length instanceof Remaining ? w.close() : true;
  }
}
