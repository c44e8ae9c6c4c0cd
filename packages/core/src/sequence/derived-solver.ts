import { HALT } from "../engine/cursor.js";
import type { Scope } from "../engine/scope.js";
import type { Checkpoint, Writer } from "../engine/writer.js";
import { type DerivedField, DerivedValue } from "./derived-value.js";

/** A gap's size may change an offset, and that the gap's size. A struct is written at most this many times. */
const MAX_TRIES = 8;

/** Works out the `derived` fields of one value. Its struct writes its fields between `begin` and `end`. */
export class Solver {
  readonly #before: Checkpoint;
  readonly #parent: Scope | undefined;
  #unknowns: readonly DerivedValue[] | undefined;
  #aligned = 0;
  #tries = 0;

  constructor(
    w: Writer,
    readonly owner: Scope["owner"],
    readonly fields: readonly DerivedField[],
    readonly values: object,
  ) {
    this.#before = w.checkpoint();
    this.#parent = w.scope;
  }

  /** Starts a try, and returns the scope for it. */
  begin(w: Writer): Scope {
    const { owner, fields, values } = this;
    const earlier = this.#unknowns;
    const unknowns = new Array<DerivedValue>(fields.length);
    const scope: Scope = { owner, values, unknowns, parent: this.#parent };
    for (let at = 0; at < fields.length; at++) {
      unknowns[at] = new DerivedValue(fields[at]!, scope, earlier ? earlier[at]!.value : HALT);
    }
    this.#unknowns = unknowns;
    this.#aligned = w.aligned;
    return scope;
  }

  /** Fills the gaps, and says whether the value fitted. Undefined if the fields must be written again. */
  end(w: Writer): boolean | undefined {
    const done = fillGaps(w, this.#unknowns!, w.aligned === this.#aligned && w.claims.length === this.#before.claims);
    if (done !== undefined) return done;
    if (!w.takeBack(this.#before)) return false;
    return ++this.#tries < MAX_TRIES
      ? undefined
      : w.misfit("a value whose derived fields settle on one size", this.values);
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
