// The demands of one value share a `Uses`, which keeps the parse's cursor for its counts. A use is tried quietly, by
// its parser's own program, and then carefully. A quiet run records no paths, so after a fault the bytes around the
// demand are read once more to find its path (`places.ts`).

import { isStackOverflow } from "../engine/base/limits.js";
import { LOOPS, VARIABLE } from "../engine/base/traits.js";
import { linked } from "../engine/link.js";
import type { Node } from "../engine/node.js";
import { type Program, runProgramFor } from "../engine/plan.js";
import { passCounts, passLimits } from "../engine/reading/counts.js";
import { Cursor, FAILED, HALT, type Readable } from "../engine/reading/cursor.js";
import { exit } from "../engine/reading/exit.js";
import { type Failure, toError } from "../engine/reading/failure.js";
import type { Scope } from "../engine/reading/scope.js";
import { Formula } from "../sequence/computing-struct.js";
import { Demand, type DemandReader, FAULTY, READ, READING, seenFromOutside, TooEarly, UNREAD } from "./demand.js";
import { takePlaces } from "./places.js";

/** Thrown through a quiet run that needs a demand which only a careful one can read. */
export const GIVING_UP = /* @__PURE__ */ new Error("a quiet run gave up");

/** A cursor that traces. It makes the cursors for the demands that it has passed over. */
export interface Forking extends Cursor {
  fork(): Cursor;
}

const OUTSIDE: readonly number[] = [];

/** All the demands of one whole value. It reads each on a cursor of its own, and they share the limits of `top`. */
export class Uses implements DemandReader {
  /** Whether the bytes will not stay, as in a stream, so that each demand is read as soon as its struct is. */
  readonly isEager: boolean;
  /** Whether the value is being read by a run that cannot suspend. */
  readonly isQuiet: boolean;
  /** Whether `top` reads what is being encoded. The structs around it then have all the fields that they will get. */
  readonly isOutput: boolean;
  /** If it is eager: the demands that have yet to be read. */
  readonly pending: Demand[] = [];
  /** The demand that is being read. */
  current: Demand | undefined = undefined;
  readonly #grammar: Readable | undefined;
  readonly #bytes: Uint8Array;
  /** The cursor that has the latest counts. */
  #active: Cursor;
  /** As `Demand.unplaced`, for the whole value. */
  #unplaced: Demand[] | undefined;
  /** For a second reading, which only looks for paths: the demands that it makes. */
  #twins: Demand[] | undefined;
  #faults: Map<unknown, readonly [Failure, around: readonly number[]]> | undefined;
  /** A cursor that a quiet run has done with. */
  #spare: Cursor | undefined;
  #viewed: Uint8Array | undefined;
  #view: DataView | undefined;

  constructor(readonly top: Cursor) {
    this.#grammar = top.root as Readable | undefined;
    this.#bytes = top.bytes;
    this.#active = top;
    this.isEager = top.streaming || !this.#grammar;
    this.isOutput = !top.streaming && !this.#grammar;
    this.isQuiet = top.quiet;
  }

  static of(c: Cursor): Uses {
    if (c.root instanceof Uses) return c.root;
    const uses = c.outer ? Uses.of(c.outer) : new Uses(c);
    c.root = uses;
    return uses;
  }

  /** The offset of each `within` that a cursor is in. */
  around(c: Cursor): readonly number[] {
    return c.outer ? [...this.around(c.outer), c.outer.pos] : (this.current?.around ?? OUTSIDE);
  }

  add(c: Cursor, node: Node, scope: Scope | undefined, start: number, region: number): Demand {
    const { current } = this;
    const demand = new Demand(this, node, c, scope, start, region, current, this.around(c));
    if (this.isEager) this.pending.push(demand);
    if (c.quiet && current) current.unplaced = pushed(current.unplaced, demand);
    else if (c.quiet) this.#unplaced = pushed(this.#unplaced, demand);
    else if (!current) this.#twins?.push(demand);
    return demand;
  }

  /** Forgets the pending demands of a struct that has failed. */
  drop(first: number): void {
    if (this.pending.length > first) this.pending.length = first;
  }

  /** Whether only `top` can read it, since it may have to wait for bytes. */
  mayWait(demand: Demand): boolean {
    return this.isEager && !this.isQuiet && demand.around.length === 0;
  }

  /** The scope of a struct that has yet to read a field which the demand needs. */
  awaited(demand: Demand): Scope | undefined {
    const scope = demand.awaited();
    return this.isOutput && !Array.isArray(scope?.values) ? undefined : scope;
  }

  read(demand: Demand): void {
    if (demand.state === READING) throw new TooEarly("an onDemand field needs its own value");
    if (!this.isEager && !this.top.tracing && this.#compute(demand)) return;
    if (this.mayWait(demand) || this.awaited(demand)) {
      throw new TooEarly("an onDemand field was used before a field that it needs was read");
    }
    // One that another needs is read in the same way as that. To try both ways would double the work at each level.
    const isNested = this.#active !== this.top;
    const mayBeQuiet = isNested ? this.#active.quiet : !this.top.tracing;
    if (mayBeQuiet && this.#readQuietly(demand)) return;
    if (isNested ? mayBeQuiet : this.isEager && this.isQuiet && !this.isOutput) throw GIVING_UP;
    if (!this.isOutput) this.#locate(demand);
    const waiting = this.pending.length;
    const c = this.#open(demand, false);
    try {
      const value = this.#run(demand, c, undefined);
      // In output, a failure is a fault only if nothing that is still to be written could change it.
      if (value === HALT && this.isOutput && (c.state !== FAILED || c.pointers > this.#active.pointers))
        throw GIVING_UP;
      demand.trail = value === HALT ? c.failure!.trail : c.trail;
      if (value === HALT) this.fail(demand, c.failure!);
      else demand.end(READ, value);
    } catch (error) {
      if (error === GIVING_UP) this.drop(waiting);
      if (error === GIVING_UP || error instanceof TooEarly || isStackOverflow(error)) throw error;
      demand.end(FAULTY, error);
    }
    passCounts(c, this.#active);
  }

  fail(demand: Demand, failure: Failure): void {
    const error = toError(seenFromOutside(failure, demand.around));
    this.#faults ??= new Map();
    this.#faults.set(error, [failure, demand.around]);
    demand.end(FAULTY, error);
  }

  /** If a use of a demand has thrown this for bad input: the failure, in the bytes of the `within`s that it lies in. */
  faultOf(error: unknown): readonly [Failure, around: readonly number[]] | undefined {
    return this.#faults?.get(error);
  }

  /** A short cut for a `computed` of named fields, which needs no cursor. Anything amiss is left to the long way. */
  #compute(demand: Demand): boolean {
    const { node } = demand;
    if (!(node instanceof Formula) || node.shape === VARIABLE) return false;
    demand.state = READING;
    try {
      const values = node.names.map((name) => demand.argument(name, node.refs.indexOf(name)));
      if (!values.includes(undefined) || !demand.awaited()) demand.end(READ, node.compute(...values));
    } catch (error) {
      if (error instanceof TooEarly || isStackOverflow(error)) throw error;
    } finally {
      if (demand.state === READING) demand.state = UNREAD;
    }
    return demand.state !== UNREAD;
  }

  #readQuietly(demand: Demand): boolean {
    const { node } = demand;
    const { work } = this.top;
    let { steps, bytes } = work;
    const waiting = this.pending.length;
    let c: Cursor | undefined;
    let value: unknown = HALT;
    demand.state = READING;
    try {
      const needs = this.isOutput ? undefined : linked(node);
      if (node.traits & LOOPS) node.plan.heat += Math.min(demand.region, demand.bytes.length) >> 4;
      const program = needs && runProgramFor(node, work.perByte < Infinity);
      const fields = program && needs.map((name, index) => demand.argument(name, index));
      ({ steps, bytes } = work);
      c = this.#open(demand, true);
      value = this.#run(demand, c, program && ((on) => this.#call(program.run, on, fields!)));
    } catch (error) {
      // The careful reading decides whether anything else is thrown.
      if (error instanceof TooEarly) throw error;
    } finally {
      demand.state = UNREAD;
    }
    if (value !== HALT) {
      passCounts(c!, this.#active);
      if (!this.isEager) this.#spare = c;
      demand.end(READ, value);
      return true;
    }
    this.top.awaited = c?.awaited;
    this.drop(waiting);
    demand.unplaced = undefined;
    work.steps = steps;
    work.bytes = bytes;
    return false;
  }

  #call(run: Program["run"], c: Cursor, fields: readonly unknown[]): unknown {
    const { bytes, base, end } = c;
    if (this.#viewed !== bytes) {
      this.#viewed = bytes;
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    const more = c.streaming && end < c.region;
    const value = run(bytes, c.pos - base, end - base, more, c, this.#view, ...fields);
    return exit.p >= 0 ? value : HALT;
  }

  #run(demand: Demand, c: Cursor, compiled: ((c: Cursor) => unknown) | undefined): unknown {
    const { current } = this;
    const active = this.#active;
    this.current = demand;
    this.#active = c;
    demand.state = READING;
    try {
      return compiled ? compiled(c) : c.run(demand.node);
    } finally {
      demand.state = UNREAD;
      this.current = current;
      this.#active = active;
    }
  }

  /** A cursor at the start of a demand. */
  #open(demand: Demand, quiet: boolean): Cursor {
    const { top } = this;
    const c = top.tracing ? (demand.home as Forking).fork() : (this.#spare ?? new Cursor());
    this.#spare = undefined;
    passLimits(top, c);
    if (this.isEager && demand.around.length === 0) {
      c.moveTo(top.start, quiet);
      const { bytes, base, filled, length, floor, wall, streaming, seekable } = top;
      Object.assign(c, { bytes, base, filled, length, floor, wall, streaming, seekable });
    } else {
      c.load(demand.bytes);
      c.moveTo(0, quiet);
    }
    c.root = this;
    c.work = top.work;
    c.pos = demand.start;
    c.trail = demand.opening;
    passCounts(this.#active, c);
    demand.enter(c);
    return c;
  }

  /** Finds the path of a demand that a quiet run made, and of those made with it, by reading their bytes carefully. */
  #locate(demand: Demand): void {
    if (demand.step) return;
    const { parent } = demand;
    if (parent) this.#locate(parent);
    const c = new Cursor();
    passLimits(this.top, c);
    c.load(parent?.bytes ?? this.#bytes);
    c.moveTo(0, false);
    c.work.begin(0, this.top.work.perByte);
    c.work.reach(this.top.work.reached);
    c.root = parent?.node ?? this.#grammar;
    const again = Uses.of(c);
    again.#twins = [];
    c.pos = parent?.start ?? 0;
    parent?.enter(c);
    try {
      c.run(again.#grammar!);
    } catch (error) {
      // It may go further than the first reading has got.
      if (isStackOverflow(error)) throw error;
    }
    takePlaces((parent ? parent.unplaced : this.#unplaced) ?? [demand], again.#twins);
  }
}

function pushed(list: Demand[] | undefined, demand: Demand): Demand[] {
  if (!list) return Array.of(demand);
  list.push(demand);
  return list;
}
