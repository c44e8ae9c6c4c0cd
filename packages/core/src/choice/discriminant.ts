import type { Node } from "../engine/node.js";

/** A field whose value tells which branch of an `alt` an object is meant for. */
export interface Discriminant {
  readonly key: string;
  /** The indices of the branches that each value leaves, in order. */
  readonly branches: ReadonlyMap<unknown, readonly number[]>;
  /** Those that do not fix the field. */
  readonly others: readonly number[];
}

/** What the field must be, for `===`. */
function fixedValue(branch: Node, key: string): unknown {
  const value = branch.facts.field?.(key)?.facts.constant?.value;
  return typeof value === "object" ? undefined : value;
}

/** The field that the branches fix in the most ways, if any does so in more than one. */
export function discriminantOf(branches: readonly Node[]): Discriminant | undefined {
  let best: Discriminant | undefined;
  for (const key of branches.find((branch) => branch.facts.keys)?.facts.keys ?? []) {
    const byValue = new Map<unknown, number[]>();
    const others: number[] = [];
    for (const [index, branch] of branches.entries()) {
      const value = fixedValue(branch, key);
      if (value === undefined) for (const list of [others, ...byValue.values()]) list.push(index);
      else byValue.set(value, [...(byValue.get(value) ?? others), index]);
    }
    if (byValue.size > (best?.branches.size ?? 1)) best = { key, branches: byValue, others };
  }
  return best;
}
