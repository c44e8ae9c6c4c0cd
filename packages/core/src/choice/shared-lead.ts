import { type Lead, Node } from "../engine/node.js";
import { Ref } from "../values/ref.js";

/** Whether two parts of a grammar were built alike. Callbacks must be the same function. */
function alike(a: unknown, b: unknown, seen: Map<unknown, unknown>): boolean {
  if (Object.is(a, b) || (seen.has(a) && seen.get(a) === b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || a.constructor !== b.constructor) return false;
  if (a instanceof Node && !Object.is(a.held(), (b as Node).held())) return false;
  // What a Map holds is not among its properties.
  if (a instanceof Map) return alike([...a], [...(b as typeof a)], seen);
  const keys = Object.keys(a) as (keyof object)[];
  if (keys.length !== Object.keys(b).length) return false;
  if (!keys.every((key) => key === "plan" || alike(a[key], b[key], seen))) return false;
  seen.set(a, b);
  return true;
}

/** How many fields two sequences start with in common. */
function commonCount(a: Lead, b: Lead): number {
  const seen = new Map();
  let count = 0;
  while (count < a.nodes.length && a.keys[count] === b.keys[count] && alike(a.nodes[count], b.nodes[count], seen))
    count++;
  return count;
}

/** Neighbouring branches that start with the same `count` fields. */
export interface Group {
  readonly branches: Node[];
  count: number;
}

export function groupByLead(branches: readonly Node[]): Group[] {
  const groups: Group[] = [];
  let first: Lead | undefined;
  for (const branch of branches) {
    const lead = branch.lead();
    const count = first && lead ? commonCount(first, lead) : 0;
    // A `ref` reads nothing, and is what a field becomes once it has been shared.
    if (lead?.nodes.slice(0, count).some((node) => !(node instanceof Ref))) {
      const group = groups.at(-1)!;
      group.branches.push(branch);
      group.count = Math.min(group.count, count);
    } else {
      groups.push({ branches: [branch], count: Infinity });
      first = lead;
    }
  }
  return groups;
}
