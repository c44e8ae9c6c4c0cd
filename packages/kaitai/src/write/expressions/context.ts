import { type Place, refuse } from "../../base/fault.js";
import type { Member, TypeSpec } from "../../spec/model.js";
import { type Anchor, isNearest } from "../layout/ancestry.js";
import type { Need, Plan, Wanted } from "../layout/plan.js";
import type { Code } from "../text/code.js";
import type { Imports } from "../text/imports.js";

/** How surely something is used while a field is read. */
export const LATER = 0;
export const PERHAPS = 1;
export const SURELY = 2;
export type Urgency = typeof LATER | typeof PERHAPS | typeof SURELY;

export const lower = (a: Urgency, b: Urgency) => Math.min(a, b) as Urgency;

/** One grammar of a type. The top-level type has a second if it is used inside itself and needs `_root` there. */
export interface Unit {
  readonly plan: Plan;
  readonly imports: Imports;
  readonly type: TypeSpec;
  /** Whether it is the outermost struct of its spec. */
  readonly isEntry: boolean;
  /** The name of another type's grammar, or a `lazy` for it. */
  grammarOf(type: TypeSpec, isJoined: boolean): Code;
  /** The name of a number's parser that goes by the calculated byte order. */
  ordered(name: string): string;
}

/** What one field uses of its struct, and of those around it. */
export class Usage {
  readonly members = new Map<Member, Urgency>();
  /** Those that it uses itself, and not through a type that it reads. */
  readonly direct = new Set<Member>();
  /** Those that it may first use when the stream has moved from the field's start. */
  readonly afterMoving = new Set<Member>();
  readonly needs: Need[] = [];
  /** Whether it depends on where the stream is when it is used. */
  usesPosition = false;
  usesEarlierItems = false;

  /** `isSeq` is false for an instance, whose `ref`s may name fields that come later. */
  constructor(readonly isSeq: boolean) {}
}

/** Where in a field an expression stands. */
export interface Context {
  readonly unit: Unit;
  readonly usage: Usage;
  readonly place: Place;
  readonly urgency: Urgency;
  readonly hasMoved: boolean;
  /** Whether it is on behalf of a type that the field reads. */
  readonly isForInner: boolean;
  /** In another stream than the type's own: what a `given` outside that stream must supply. */
  readonly outside: Map<string, Code> | undefined;
  /** Whether a pointer has been followed, so that positions do not depend on when the field is read. */
  readonly isAtTarget: boolean;
  /** In an item of a repeated field: that field, whose earlier items are called EARLIER. */
  readonly list?: Member | undefined;
}

export const perhaps = (context: Context): Context => ({ ...context, urgency: lower(context.urgency, PERHAPS) });

export const EARLIER = "$earlier";

export const unsupported = (context: Context, what: string): never =>
  refuse(context.place, `${what} cannot be translated`);

function nameFor({ plan, type }: Unit, anchor: Anchor, wanted: Wanted): string {
  if (wanted === "order" || wanted === "origin") return `$${wanted}`;
  const isMember = typeof wanted === "object";
  if (isMember && (anchor === 0 || isNearest(plan.ancestry(type, anchor), wanted))) return wanted.name;
  return (
    (anchor === "root" ? "root$" : "parent$".repeat(anchor)) + (isMember ? wanted.name : wanted === "io" ? "_io" : "")
  );
}

/** Notes a use of something that a `ref` can name, and returns the name. */
export function refTo(context: Context, anchor: Anchor, wanted: Wanted, paths: Iterable<string> = [""]): string {
  const { unit, usage, urgency } = context;
  const name = nameFor(unit, anchor, wanted);
  if (anchor === 0 && typeof wanted === "object" && wanted.role !== "parameter") {
    if (context.hasMoved && urgency > LATER && !usage.members.get(wanted)) usage.afterMoving.add(wanted);
    if (!context.isForInner && urgency > LATER) usage.direct.add(wanted);
    usage.members.set(wanted, Math.max(urgency, usage.members.get(wanted) ?? LATER) as Urgency);
  } else usage.needs.push({ anchor, wanted, name, paths: new Set(paths), isEager: urgency > LATER });
  return name;
}
