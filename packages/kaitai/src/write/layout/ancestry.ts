// Where `_parent` and `_root` lead from a type, over all the fields that read it.

import { isFalse, type Program } from "../../check/program.js";
import type { Typed } from "../../check/typed.js";
import { type Member, regionFor, type TypeSpec, type Use } from "../../spec/model.js";

/** So many `_parent`s up, or `_root`. */
export type Anchor = number | "root";

/** Which of the structs that are being read an expression stands for, if it is one of them. */
export function anchorOf(typed: Typed): Anchor | undefined {
  if (typed.op === "self" || typed.op === "root") return typed.op === "self" ? 0 : "root";
  if (typed.op === "cast") return anchorOf(typed.of);
  const inner = typed.op === "parent" ? anchorOf(typed.of) : undefined;
  return typeof inner === "number" ? inner + 1 : undefined;
}

export interface Ancestry {
  /** The types on the way, from the first up to but without the anchor. */
  readonly between: ReadonlySet<TypeSpec>;
  readonly uses: readonly Use[];
  /** The anchor's own fields among those. */
  readonly ends: readonly Use[];
  /** Whether some way leads nowhere, or to a struct that is not around the type. */
  readonly isBroken: boolean;
}

/** `parent: _parent._parent` in a recursion leads ever further. */
const FURTHEST = 20;

export function ancestryOf(program: Program, start: TypeSpec, anchor: Anchor): Ancestry {
  const ancestry = { between: new Set<TypeSpec>(), uses: [] as Use[], ends: [] as Use[], isBroken: false };
  const steps: [TypeSpec, Anchor][] = [[start, anchor]];
  const seen = new Map<TypeSpec, Set<Anchor>>();
  for (const [type, up] of steps) {
    const known = seen.get(type) ?? seen.set(type, new Set()).get(type)!;
    if (known.has(up)) continue;
    known.add(up);
    if (program.usesOf(type).length > 0 || type.outer) ancestry.between.add(type);
    for (const use of program.usesOf(type)) {
      const { owner, parent } = use.field;
      const skipped = parent && up !== "root" ? (isFalse(parent) ? undefined : anchorOf(program.typed(parent))) : 0;
      const left = up === "root" ? up : typeof skipped === "number" ? up - 1 + skipped : Infinity;
      ancestry.uses.push(use);
      if (left === 0 || (left === "root" && !owner.outer)) ancestry.ends.push(use);
      else if (left !== "root" && (left > FURTHEST || !owner.outer)) ancestry.isBroken = true;
      if (left === "root" || (left > 0 && left <= FURTHEST)) steps.push([owner, left]);
    }
  }
  return ancestry;
}

/** Whether every way ends at a struct that has the member. */
export const reaches = ({ ends, isBroken }: Ancestry, member: Member) =>
  !isBroken && ends.every(({ field }) => field.owner === member.owner);

/** Whether core's search for the nearest field of that name finds the member. */
export const isNearest = (ancestry: Ancestry, member: Member) =>
  reaches(ancestry, member) &&
  ![...ancestry.between].some(({ members }) => [...members.values()].some(({ name }) => name === member.name));

/** Whether a field of `seq` has its value by the time that the type is read. */
export function isReadBefore({ ends }: Ancestry, member: Member): boolean {
  const { seq } = member.owner;
  return (
    member.role !== "seq" ||
    ends.every(
      ({ field }) => field.role !== "seq" || field.owner !== member.owner || seq.indexOf(field) > seq.indexOf(member),
    )
  );
}

export const hasOwnStream = ({ field, format }: Use) => regionFor(field, format) !== undefined;

/** Whether the type reads from the very stream that the anchor does. */
export const sharesStream = ({ uses, isBroken }: Ancestry) =>
  !isBroken && uses.every((use) => !hasOwnStream(use) && !use.field.io);
