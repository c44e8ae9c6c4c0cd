import { isSameNumber } from "../engine/agree.js";
import { runAside, writeAside } from "../engine/aside.js";
import { HALT, MISS } from "../engine/cursor.js";
import type { IntegerFacts } from "../engine/facts.js";
import { BITS, type Node, VARIABLE } from "../engine/node.js";
import { impliedValue, roundTrip, writeExactly } from "../engine/read-back.js";
import { type Scope, Unknown } from "../engine/scope.js";
import { DROPPED, type Note, type Writer } from "../engine/writer.js";
import { quote, show } from "../show.js";

/** A `derived` field of a grammar. */
export interface DerivedField {
  readonly name: string;
  readonly node: Node;
  /** The `ref` that gives its value, if it has one. */
  readonly source: Node | undefined;
  readonly integer: IntegerFacts | undefined;
  /** Some strings that it has been found to hold, unless that may depend on where it stands. */
  readonly names: Set<unknown> | undefined;
}

const MOST_NAMES = 64;

/** The bytes of the parser that solved a field may yet be taken back, and its solution with them. */
class Solution implements Note {
  constructor(
    readonly unknown: Unknown,
    readonly value: unknown,
  ) {}

  undo(): void {
    this.unknown.solved = false;
  }

  redo(): void {
    this.unknown.solved = true;
    this.unknown.value = this.value;
  }
}

/** A `derived` field of one value that is being encoded. A gap is left for it, and filled when its struct ends. */
export class DerivedValue extends Unknown {
  // Declared, and assigned below: V8 defines the class fields of a subclass slowly, and one is made for each value.
  declare readonly name: string;
  declare readonly field: DerivedField;
  declare readonly scope: Scope;
  /** The value that an earlier try at the struct found, or HALT. It tells how large a gap to leave. */
  declare readonly guess: unknown;
  /** Where the gap is, or -1 if the field has been written in full. */
  declare start: number;
  declare size: number;
  declare checks: (() => boolean)[] | undefined;

  constructor(field: DerivedField, scope: Scope, guess: unknown) {
    super();
    this.name = field.name;
    this.solved = false;
    this.value = undefined;
    this.field = field;
    this.scope = scope;
    this.guess = guess;
    this.start = -1;
    this.size = 0;
    this.checks = undefined;
  }

  /** Leaves the gap. A field that needs nobody to solve it, such as an `offset`, is written at once. */
  open(w: Writer): boolean {
    const { node, source } = this.field;
    const { pos, inexact } = w;
    const given = source ? impliedValue(w, source) : MISS;
    if (given === HALT) return false;
    const sole = given === MISS ? node.facts.soleValue?.() : { value: given };
    if (sole && sole.value !== DROPPED) {
      this.value = roundTrip(w, node, sole.value, isSameNumber);
      this.solved = true;
      w.inexact = inexact;
      return this.value !== HALT && (given === MISS || this.#agrees(w, given));
    }
    if (this.guess === HALT || node.shape !== VARIABLE) w.reserve(node.minSize);
    else if (!writeExactly(w, node, this.guess)) return false;
    this.start = pos;
    this.size = w.pos - pos;
    return true;
  }

  #agrees(w: Writer, given: unknown): boolean {
    return isSameNumber(this.value, given) || w.misfit(`${show(given)}, as the ref of derived says`, this.value);
  }

  solve(w: Writer, value: unknown): boolean {
    const { integer, names } = this.field;
    const fits = integer
      ? Number.isInteger(value) && (value as number) >= integer.min && (value as number) <= integer.max
      : names?.has(value);
    const read = fits ? value : this.#tryOut(w, value);
    if (read === HALT) return false;
    if (!fits && typeof value === "string" && names && names.size < MOST_NAMES) names.add(value);
    this.value = read;
    this.solved = true;
    w.notes.push(new Solution(this, read));
    return true;
  }

  /** What a reader would get if the field were given this value, or HALT after a misfit. No bytes are kept. */
  #tryOut(w: Writer, value: unknown): unknown {
    const { scope, turns, inexact } = w;
    const [claims, notes] = [w.claims.length, w.notes.length];
    w.scope = this.scope;
    const read = runAside(w, w.base + Math.ceil(w.pos), () => roundTrip(w, this.field.node, value, isSameNumber));
    w.scope = scope;
    w.turns = turns;
    w.inexact = inexact;
    // Its own parser may have solved an earlier field, which stays so.
    w.undo(claims, read === HALT ? notes : w.notes.length);
    if (read === HALT || isSameNumber(read, value)) return read;
    return w.misfit(`stored exactly, not as ${show(read)}`, value) || HALT;
  }

  checkLater(w: Writer, check: () => boolean): true {
    const { scope } = w;
    const inScope = () => {
      w.scope = scope;
      const passed = check();
      w.scope = this.scope;
      return passed;
    };
    const checks = this.checks ?? [];
    this.checks = checks;
    checks.push(inScope);
    w.notes.push({ undo: () => checks.pop(), redo: () => checks.push(inScope) });
    return true;
  }

  /** When its struct has been written: makes sure that it has a value. If nothing depends on it, that is zero. */
  settle(w: Writer): boolean {
    return (this.solved && !this.field.source) || this.#solveLast(w);
  }

  #solveLast(w: Writer): boolean {
    const name = quote(this.name);
    if (this.field.source) {
      const given = this.start < 0 ? this.value : impliedValue(w, this.field.source);
      if (given === MISS) return w.oneWay(`the derived field ${name}, whose ref is not decided when its struct ends,`);
      return given !== HALT && (this.solved ? this.#agrees(w, given) : this.solve(w, given));
    }
    if (this.checks?.length) return w.oneWay(`a ref to the derived field ${name} whose function has no inverse`);
    if (this.solve(w, 0) || this.solve(w, false)) return true;
    return w.misfit(`a value in which something decides the derived field ${name}`, DROPPED);
  }

  /**
   * Fills the gap, and returns how far that has moved the bytes after it. Returns undefined if the struct must be
   * written again with a gap of another size, and false after a misfit.
   */
  fill(w: Writer, mayMove: boolean): number | undefined | false {
    const { start, value } = this;
    const { node, integer } = this.field;
    if (start < 0) return 0;
    if (node.shape === VARIABLE) return this.#fillVarying(w, mayMove);
    const { pos } = w;
    w.pos = start;
    const written = integer ? node.write(w, value) : writeExactly(w, node, value);
    w.pos = pos;
    return written && 0;
  }

  #fillVarying(w: Writer, mayMove: boolean): number | undefined | false {
    const { start, size, value } = this;
    const { node } = this.field;
    if (this.guess !== HALT) return isSameNumber(value, this.guess) ? 0 : undefined;
    if (node.traits & BITS) return undefined;
    const bytes = writeAside(w, w.base + start, () => writeExactly(w, node, value));
    if (!bytes) return false;
    const moved = bytes.length - size;
    if (moved !== 0) {
      if (!mayMove) return undefined;
      const end = w.reserve(moved);
      w.bytes.copyWithin(start + bytes.length, start + size, end);
      if (w.closedAt > start) w.closedAt += moved;
    }
    w.bytes.set(bytes, start);
    return moved;
  }
}
