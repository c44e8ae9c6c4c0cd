// While a value crosses a chunk's edge, each loop offers its items here, and those at hand are read in one compiled
// loop. So is a `sized` region that has arrived, and a field that has several parts and no loop. The interpreter reads
// only the part that the edge cuts. A node names what it offers in `compiledParts`, so that `precompile` finds it.
//
// Compiled code records no failures, so if the value then fails, the interpreter alone reads it once more to build the
// error. It does so too once `skip` is about to release bytes, since those could not be read again, and it then reads
// the rest of that value.

import { isStackOverflow, KEPT_BEHIND } from "../engine/base/limits.js";
import { READS_END, SKIPS } from "../engine/base/traits.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import { linked, mayHave } from "../engine/link.js";
import { Node } from "../engine/node.js";
import { type Program, runProgramFor } from "../engine/plan.js";
import { passCounts, passLimits } from "../engine/reading/counts.js";
import { Cursor, type ItemReader, MISS } from "../engine/reading/cursor.js";
import { LATER, lookUp } from "../engine/reading/scope.js";
import { mayRelease } from "../raw/skip.js";
import { emitItem, INDEX } from "../sequence/item-scope.js";
import { emitCountItem } from "../sequence/loop.js";

/** What a run is asked for, and how far it got. */
interface Job {
  readonly values: unknown[];
  readonly most: number;
  readonly isLast: ((value: unknown) => boolean) | undefined;
  /** The next item's index in `values`, and in the bytes. */
  index: number;
  start: number;
}

/** The argument that a compiled function has no parameter for. It takes it at once, so one slot serves all. */
const slot: { job: Job | undefined } = { job: undefined };

/** Items of one value, one after another. It exists only to be compiled. */
class Run extends Node {
  readonly maySkip: boolean;

  constructor(readonly item: Node) {
    super("run", [item], 0);
    this.maySkip = mayHave(item, SKIPS);
  }

  read(): never {
    throw new Error("a run is never interpreted");
  }

  write(): never {
    throw new Error("a run is never encoded");
  }

  override emit(g: Emitter): string {
    const job = g.let(`${g.constant(slot)}.job`);
    const [values, most, isLast, index] = ["values", "most", "isLast", "index"].map((field) =>
      g.let(`${job}.${field}`),
    );
    g.line(`while (p < e && ${index} < ${most}) {`);
    const start = g.let("p");
    const item = g.let(emitItem(g, `(${g.scope.get(INDEX)} + ${index})`, () => g.emit(this.item, 0)));
    g.line(`if (p === ${start}) break;
      ${emitCountItem(g, `${index} + 1`)}
      ${values}[${index}] = ${item};
      ${job}.index = ++${index};
      ${job}.start = p;
      if (${isLast} !== undefined && ${isLast}(${item})) break;
    }`);
    return "undefined";
  }
}

const runs = new WeakMap<Node, Run>();

/** The node whose program reads a run of these items, if they can be compiled apart from the grammar around them. */
export function runOf(item: Node): Run | undefined {
  if (runs.has(item)) return runs.get(item);
  if (!linked(item) || item.traits & READS_END) return undefined;
  // An `onDemand` that names a field outside the item must be left to the struct that has it.
  if (linked(item)!.some((name) => name[0] === LATER)) return undefined;
  return runs.set(item, new Run(item)).get(item);
}

/** What a run's program is given. Undefined if one is a faulty `onDemand` field, which the item may not get to use. */
function fieldsFor(c: Cursor, item: Node, isList: boolean): unknown[] | undefined {
  try {
    // A run adds its own count to the place that it is given.
    return linked(item)!.map((name) => (isList && name === INDEX ? 0 : lookUp(c.scope, name)));
  } catch {
    return undefined;
  }
}

/** Puts `own` where `c` is, for a run that cannot suspend. The two count their work together. */
function quietCopy(c: Cursor, own: Cursor): Cursor {
  own.moveTo(c.start, true);
  own.bytes = c.bytes;
  own.base = c.base;
  own.filled = c.filled;
  own.length = c.length;
  own.floor = c.floor;
  own.wall = c.wall;
  own.origin = c.origin;
  own.originEnd = c.originEnd;
  own.work = c.work;
  own.depth = c.depth;
  passCounts(c, own);
  passLimits(c, own);
  own.maxBuffer = c.maxBuffer;
  own.streaming = c.streaming;
  own.seekable = c.seekable;
  return own;
}

/** Reads by compiled code those parts of an interpreted value that lie within the bytes at hand. */
export class ItemRuns implements ItemReader {
  used = false;
  /** Compiled code may stop anywhere, so it gets a cursor of its own to leave in disorder. */
  readonly #own = new Cursor();
  #bytes: Uint8Array | undefined;
  #view: DataView | undefined;

  read(
    c: Cursor,
    item: Node,
    values: unknown[],
    from: number,
    most: number,
    isLast?: Job["isLast"],
    isList = true,
  ): number {
    if (c.resuming || c.end - c.pos < Math.max(item.minSize, 1)) return 0;
    const run = runOf(item);
    const program = run && runProgramFor(run, c.work.perByte < Infinity);
    if (!program) return 0;
    // Compiled code releases nothing, so it stops where a `skip` might.
    const end = run.maySkip && mayRelease(c) ? Math.min(c.end, c.floor + KEPT_BEHIND) : c.end;
    if (end <= c.pos) return 0;
    const job = { values, most, isLast, index: from, start: c.pos - c.base };
    const fields = fieldsFor(c, item, isList);
    if (!fields) return 0;
    this.#run(program, c, job, end, fields);
    c.pos = c.base + job.start;
    this.used ||= job.index > from;
    return job.index - from;
  }

  readOne(c: Cursor, part: Node): unknown {
    const values = [MISS];
    this.read(c, part, values, 0, 1, undefined, false);
    return values[0];
  }

  #run(program: Program, c: Cursor, job: Job, end: number, fields: readonly unknown[]): void {
    if (this.#bytes !== c.bytes) {
      this.#bytes = c.bytes;
      this.#view = new DataView(c.bytes.buffer, c.bytes.byteOffset, c.bytes.length);
    }
    const own = program.usesCursor ? quietCopy(c, this.#own) : c;
    slot.job = job;
    try {
      program.run(c.bytes, job.start, end - c.base, end < c.region, own, this.#view, ...fields);
    } catch (error) {
      // The interpreter will say where the stack ran out.
      if (!isStackOverflow(error)) throw error;
    } finally {
      slot.job = undefined;
    }
    // These include the item that it gave up on. If that meets a limit, the interpreter starts afresh and decides.
    this.used ||= own !== c;
    passCounts(own, c);
  }
}
