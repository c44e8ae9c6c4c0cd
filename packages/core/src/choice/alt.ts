import { type Cursor, HALT, MISS } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import type { Facts } from "../engine/facts.js";
import {
  BITS,
  FIXED,
  type Mark,
  Node,
  REWINDS,
  toNode,
  toParser,
  UNCOUNTED_REWINDS,
  VARIABLE,
} from "../engine/node.js";
import type { Sort } from "../engine/sort.js";
import type { WriteEmitter } from "../engine/write-emitter.js";
import type { Writer } from "../engine/writer.js";
import { GrammarError } from "../errors.js";
import type { AnyParser, Infer, Parser, RefsOf, Taken, Takes } from "../parser.js";
import { markRun } from "../sequence/sequence.js";
import { Ref } from "../values/ref.js";
import { BranchChooser } from "./branch-chooser.js";
import { emitChoice } from "./choice-code.js";
import { type JumpTable, jump, jumpCode, jumpTable } from "./jump-table.js";
import { groupBySharedStart } from "./shared-start.js";

/** With fewer branches, trying each is as quick as a table. */
const JUMP_BRANCHES = 4;
/** The interpreter builds the table after this many reads, so that a short-lived `alt` never pays for one. */
const JUMP_READS = 32;

class Alt extends Node {
  #reads = 0;
  #table: JumpTable | undefined;
  #starts: readonly (Uint8Array | undefined)[] | undefined;
  #chooser: BranchChooser | undefined;

  constructor(branches: readonly Node[]) {
    const minSize = branches.reduce((least, branch) => Math.min(least, branch.minSize), Infinity);
    const fixed = branches.every((branch) => branch.shape !== VARIABLE && branch.minSize === minSize);
    super("alt", branches, minSize, fixed ? FIXED : VARIABLE, REWINDS);
  }

  read(c: Cursor): unknown {
    return c.rewound(this, this.#readFirst(c));
  }

  #readFirst(c: Cursor): unknown {
    const branches = this.children;
    const last = branches.length - 1;
    // The error needs the failures of the branches passed over, so only a run that will be repeated for it may jump.
    const mayJump = !c.resuming && (c.quiet || c.runs !== undefined) && this.#isWarm();
    if (mayJump && c.runs) c.runs.used = true;
    const byte = mayJump && c.pos < c.end && Number.isInteger(c.pos) ? c.bytes[c.pos - c.base] : undefined;
    let index = c.resuming ? c.resume<number>() : mayJump ? Math.min(this.#jump(c), last) : 0;
    for (; index < last; index++) {
      if (byte !== undefined && this.#starts![index]?.[byte] === 0) continue;
      const value = c.attempt(branches[index]!);
      if (value !== MISS) return value === HALT ? c.hold(index) : value;
    }
    // The last branch leaves no choice open, so a `skip` in it can release bytes.
    const value = branches[last]!.read(c);
    return value === HALT ? c.hold(last) : value;
  }

  #isWarm(): boolean {
    if (this.#reads < JUMP_READS && ++this.#reads === JUMP_READS) {
      this.#table = tableFor(this.children);
      this.#starts = this.children.length < JUMP_BRANCHES ? undefined : this.children.map(startingBytes);
    }
    return this.#starts !== undefined;
  }

  #jump(c: Cursor): number {
    return this.#table ? jump(this.#table, c.bytes, c.pos - c.base, c.end - c.base) : 0;
  }

  override emit(g: Emitter): string {
    return g.rewinding(this, () => this.#emitFirst(g));
  }

  #emitFirst(g: Emitter): string {
    const branches = groupBySharedStart(this.children).map(({ branches, count }) =>
      branches.length > 1 ? new SharedStart(branches, count) : branches[0]!,
    );
    if (branches.length === 1) return g.emit(branches[0]!);

    const result = g.let("undefined");
    const start = g.let("p");
    const done = g.name();
    g.line(`${done}: {`);
    for (const group of jumpGroups(branches))
      emitInTurn(g, group, start, (value) => `${result} = ${value}; break ${done};`);
    g.line(`${g.fail}}`);
    return result;
  }

  write(w: Writer, value: unknown): boolean {
    this.#chooser ??= new BranchChooser(this);
    return this.#chooser.write(w, value);
  }

  override emitWrite(g: WriteEmitter, value: string): void {
    this.#chooser ??= new BranchChooser(this);
    emitChoice(g, this, this.#chooser, value);
  }

  override mapParts(convert: (part: Node) => Node): Node {
    return new Alt(this.children.map(convert));
  }

  protected override describe(): Facts {
    return { picksOnePart: true };
  }

  override builtFrom() {
    return [];
  }

  override mayWrite(sort: Sort): boolean {
    return this.rewinds > UNCOUNTED_REWINDS || this.children.some((branch) => branch.mayWrite(sort));
  }

  override mayStartWith(byte: number, calls: boolean): boolean {
    return this.rewinds > UNCOUNTED_REWINDS || this.children.some((branch) => branch.mayStartWith(byte, calls));
  }
}

const tableFor = (branches: readonly Node[]) => (branches.length < JUMP_BRANCHES ? undefined : jumpTable(branches));

function hasRequiredBytes(branch: Node): boolean {
  let marked = false;
  branch.markRequiredBytes(() => {
    marked = true;
  }, 0);
  return marked;
}

/** No jump can pass a branch that requires no bytes, so the branches after it get a jump of their own. */
function jumpGroups(branches: readonly Node[]): Node[][] {
  const groups: Node[][] = [[]];
  for (const branch of branches) {
    groups.at(-1)!.push(branch);
    if (!hasRequiredBytes(branch)) groups.push([]);
  }
  return groups.filter((group) => group.length > 0);
}

/** Code that jumps to the first branch not ruled out. Cases fall through, so the later ones are still tried in order. */
function emitInTurn(g: Emitter, branches: readonly Node[], start: string, onMatch: (value: string) => string): void {
  const table = tableFor(branches);
  const [subject, labels] = table ? jumpCode(g, table, branches.length) : ["0", ["default:"]];
  g.line(`switch (${subject}) {`);
  for (const [index, branch] of branches.entries()) {
    g.line(labels[index] ?? "");
    // A branch that no jump can rule out, such as a choice of its own, may still refuse its first byte.
    const starts = hasRequiredBytes(branch) || branch.traits & BITS ? undefined : startingBytes(branch);
    g.line(starts ? `if (p >= ${g.end} || ${g.constant(starts)}[b[p]] !== 0) {` : "{");
    g.attempt(branch, onMatch, start);
    g.line("}");
  }
  g.line(`${labels[branches.length] ?? ""}}`);
}

/** 0 for each byte that a branch cannot start with, if there are any such. */
function startingBytes(branch: Node): Uint8Array | undefined {
  const starts = new Uint8Array(256).map((_, byte) => Number(branch.mayStartWith(byte, false)));
  return starts.includes(0) ? starts : undefined;
}

/** A choice as the compiler rewrites it: the `count` fields that all branches start with, then the rest of one. */
class SharedStart extends Alt {
  constructor(
    branches: readonly Node[],
    readonly count: number,
  ) {
    super(branches);
  }

  override emit(g: Emitter): string {
    const values = this.#emitShared(g);
    const outer = g.scope;
    g.scope = new Map(outer);
    const known = values.map((value) => {
      const name = `\0${g.name()}`;
      g.scope.set(name, value);
      return new Ref(name, undefined);
    });
    const result = g.emit(new Alt(this.children.map((branch) => branch.leadingFields()!.replace(known))));
    g.scope = outer;
    return result;
  }

  /** The interpreter may read the shared fields once for each branch, so their work is counted as often. */
  #emitShared(g: Emitter): string[] {
    const lead = this.children[0]!.leadingFields()!;
    const emit = () => lead.emit(g, this.count);
    if (!g.counts || lead.nodes.slice(0, this.count).every((node) => node.shape !== VARIABLE)) return emit();
    const again = (total: string) => `(${total} - ${g.let(total)}) * ${this.children.length - 1}`;
    const count = g.count(`add(${again(`${g.cursor}.work.steps`)}, ${again("c.work.bytes")})`);
    const values = g.onFailure(count, emit);
    g.line(count);
    return values;
  }

  override markRequiredBytes(mark: Mark, offset: number): void {
    markRun(this.children[0]!.leadingFields()!.nodes.slice(0, this.count), mark, offset);
  }
}

/**
 * The first branch that matches. Branches that differ by a `tag` or `constant` are jumped to, not tried in turn, and
 * fields that they start with in common are read once. Encodes with the first branch that gives the value back
 * exactly, or else with the first that rounds it.
 */
export function alt<P extends AnyParser[]>(
  ...branches: P
): Parser<Infer<P[number]>, RefsOf<P[number]>> & Takes<Taken<P[number]>> {
  if (branches.length === 0) throw new GrammarError("alt needs at least one branch");
  return toParser(new Alt(branches.map((branch) => toNode("alt", branch))));
}
