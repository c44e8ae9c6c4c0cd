// Which stream an `_io` is. Core's pointers count from the innermost `origin`, so that one needs no name.

import type { Typed } from "../../check/typed.js";
import { type Region, regionFor, type TypeSpec, type Use } from "../../spec/model.js";
import { anchorOf, sharesStream } from "./ancestry.js";
import type { Plan } from "./plan.js";

/** Whether a region's bytes are just those of a length, so that `sized` can read them in place. */
export function isInPlace({ size, terminator, include, consume, needsTerminator, pad, process }: Region): boolean {
  if (process) return false;
  return size === undefined ? !include && consume && needsTerminator : terminator === undefined && pad === undefined;
}

const isStreamOf = (typed: Typed) => (typed.op === "stream" ? anchorOf(typed.of) : undefined);

/** Whether pointers in a type count from the start of the root's stream, wherever the type is read. */
function hasRootOrigin(plan: Plan, start: TypeSpec): boolean {
  const opensOrigin = ({ field, format }: Use, type: TypeSpec) => {
    const region = regionFor(field, format);
    return region !== undefined && (plan.countsFromOrigin.has(type) || !isInPlace(region));
  };
  const types = new Set([start]);
  for (const type of types) {
    for (const use of plan.program.usesOf(type)) {
      const stream = use.field.io ? isStreamOf(plan.program.typed(use.field.io)) : 0;
      if (opensOrigin(use, type) || (stream !== 0 && stream !== "root")) return false;
      if (stream === 0) types.add(use.field.owner);
    }
  }
  return true;
}

/** `root` is another stream than the type's own, but one that its pointers reach as they are. */
export function streamKind(plan: Plan, type: TypeSpec, isEntry: boolean, stream: Typed): "own" | "root" | "other" {
  const anchor = isStreamOf(stream);
  if (anchor === undefined) return "other";
  if (anchor === 0 || isEntry) return anchor === 0 || anchor === "root" ? "own" : "other";
  if (anchor === "root") return hasRootOrigin(plan, type) ? "root" : "other";
  return sharesStream(plan.ancestry(type, anchor)) ? "own" : "other";
}
