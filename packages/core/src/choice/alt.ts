import { agrees } from "../engine/agree.js";
import { type Cursor, HALT, MISS } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { FIXED, type Mark, Node, toNode, toParser, VARIABLE } from "../engine/node.js";
import type { Misfit, Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf } from "../parser.js";
import { outlineRun } from "../sequence/sequence.js";
import { oneOf, show } from "../show.js";
import { Ref } from "../values/ref.js";
import { type Discriminant, discriminantOf } from "./discriminant.js";
import { type JumpTable, jump, jumpCode, jumpTable } from "./jump-table.js";
import { groupByLead } from "./shared-lead.js";

/** With fewer branches, trying each is as quick as a table. */
const JUMP_BRANCHES = 4;
/** The interpreter builds the table after this many reads or writes, so that a short-lived `alt` never pays for one. */
const JUMP_READS = 32;

class Alt extends Node {
  #reads = 0;
  #writes = 0;
  #table: JumpTable | undefined;
  /** Null until the first write. */
  #discriminant: Discriminant | undefined | null = null;

  constructor(branches: readonly Node[]) {
    const minSize = branches.reduce((least, branch) => Math.min(least, branch.minSize), Infinity);
    const fixed = branches.every((branch) => branch.shape !== VARIABLE && branch.minSize === minSize);
    super("alt", branches, minSize, fixed ? FIXED : VARIABLE);
  }

  read(c: Cursor): unknown {
    const branches = this.children;
    const last = branches.length - 1;
    let index = c.resuming ? c.resume<number>() : c.quiet ? Math.min(this.#jump(c), last) : 0;
    for (; index < last; index++) {
      const value = c.attempt(branches[index]!);
      if (value !== MISS) return value === HALT ? c.hold(index) : value;
    }
    // The last branch leaves no choice open, so a `skip` in it can release bytes.
    const value = branches[last]!.read(c);
    return value === HALT ? c.hold(last) : value;
  }

  /** Only a quiet run may jump: the error needs the failures of the branches passed over. */
  #jump(c: Cursor): number {
    if (this.#reads < JUMP_READS && ++this.#reads === JUMP_READS) this.#table ??= tableFor(this.children);
    return this.#table ? jump(this.#table, c.bytes, c.pos - c.base, c.end - c.base) : 0;
  }

  override emit(g: Emitter): string {
    const branches = groupByLead(this.children).map(({ branches, count }) =>
      branches.length > 1 ? new SharedLead(branches, count) : branches[0]!,
    );
    if (branches.length === 1) return g.emit(branches[0]!);

    const table = tableFor(branches);
    const [subject, labels] = table ? jumpCode(g, table, branches.length) : ["0", ["default:"]];
    const result = g.let("undefined");
    const start = g.let("p");
    const done = g.name();
    // Cases fall through: after the jump, the later branches are still tried in order.
    g.line(`${done}:{switch(${subject}){`);
    for (const [index, branch] of branches.entries()) {
      g.line(labels[index] ?? "");
      g.attempt(branch, (value) => `${result}=${value};break ${done};`, start);
    }
    g.line(`${labels[branches.length] ?? ""}}${g.fail}}`);
    return result;
  }

  write(w: Writer, value: unknown): boolean {
    if (typeof value === "number" && !w.exact) return this.#writeNumber(w, value);
    if (this.#discriminant === null) this.#discriminant = discriminantOf(this.children);
    if (!this.#discriminant || typeof value !== "object" || value === null)
      return this.#writeFirst(w, undefined, value);
    const { key, branches, others } = this.#discriminant;
    const selected = (value as Record<string, unknown>)[key];
    const left = branches.get(selected) ?? others;
    if (left.length > 0) return this.#writeFirst(w, left, value);
    return w.misfit(oneOf([...branches.keys()].map(show)), selected) || w.under(key);
  }

  /** Tries the branches at `indices`, or else all of them. */
  #writeFirst(w: Writer, indices: readonly number[] | undefined, value: unknown): boolean {
    const start = w.pos;
    let best: Misfit | undefined;
    w.choosing++;
    for (let turn = 0; turn < (indices ?? this.children).length; turn++) {
      const index = indices ? indices[turn]! : turn;
      if (w.attempt(this.children[index]!, value)) {
        w.choosing--;
        return this.#isReached(w, index, value, start);
      }
      const fault = w.fault!;
      if (!best || w.stopped || outranks(fault, best)) best = fault;
      if (w.stopped) break;
    }
    w.choosing--;
    w.fault = best;
    return false;
  }

  /** A branch that holds the number exactly is preferred to an earlier one that would round it or make it a bigint. */
  #writeNumber(w: Writer, value: number): boolean {
    w.exact = true;
    const written = this.#writeFirst(w, undefined, value);
    w.exact = false;
    return written || (!w.stopped && this.#writeFirst(w, undefined, value));
  }

  /** Makes sure that no earlier branch takes the bytes which the one at `index` has written. */
  #isReached(w: Writer, index: number, value: unknown, start: number): boolean {
    if (index === 0) return true;
    if (this.#writes < JUMP_READS && ++this.#writes === JUMP_READS) this.#table ??= jumpTable(this.children);
    const first = this.#table ? jump(this.#table, w.bytes, start, w.pos) : 0;
    return first >= index || w.claim(this, value, start, UNSHADOWED, this.#missed(first, index, value, w.pos - start));
  }

  #missed(first: number, index: number, value: unknown, size: number): (c: Cursor) => boolean {
    return (c) => {
      for (let earlier = first; earlier < index; earlier++) {
        const read = c.attempt(this.children[earlier]!);
        if (read !== MISS) return c.pos === c.start + size && agrees(read, value);
      }
      return true;
    };
  }
}

const UNSHADOWED = "a value whose bytes no earlier branch of the alt would read as another";

const tableFor = (branches: readonly Node[]) => (branches.length < JUMP_BRANCHES ? undefined : jumpTable(branches));

/** The branch that got furthest is the one the value was meant for. */
const outranks = (fault: Misfit, best: Misfit) =>
  (fault.pos - best.pos || fault.keys.length - best.keys.length || Number(fault.kind === "one-way")) > 0;

let sharedFields = 0;

/** A choice as the compiler rewrites it: the `count` fields that all branches start with, then the rest of one. */
class SharedLead extends Alt {
  constructor(
    branches: readonly Node[],
    readonly count: number,
  ) {
    super(branches);
  }

  override emit(g: Emitter): string {
    const values = this.children[0]!.lead()!.emit(g, this.count);
    const outer = g.scope;
    g.scope = new Map(outer);
    const known = values.map((value) => {
      const name = `\0${sharedFields++}`;
      g.scope.set(name, value);
      return new Ref(name, undefined);
    });
    const result = g.emit(new Alt(this.children.map((branch) => branch.lead()!.replace(known))));
    g.scope = outer;
    return result;
  }

  override outline(mark: Mark, offset: number): void {
    outlineRun(this.children[0]!.lead()!.nodes.slice(0, this.count), mark, offset);
  }
}

/**
 * The first branch that matches. Branches that differ by a `tag` or `constant` are jumped to, not tried in turn, and
 * fields that they start with in common are read once. Encodes with the first branch that the value fits.
 */
export function alt<P extends AnyParser[]>(...branches: P): Parser<Infer<P[number]>, RefsOf<P[number]>> {
  if (branches.length === 0) throw new GrammarError("alt needs at least one branch");
  return toParser(new Alt(branches.map((branch) => toNode("alt", branch))));
}
