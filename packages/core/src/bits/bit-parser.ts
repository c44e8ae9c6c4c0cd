import { Misplaced } from "../engine/misplaced.js";
import type { Node } from "../engine/node.js";
import { GrammarError } from "../errors.js";
import type { BitOrder } from "./bit-io.js";

/** A parser that `bitwise` replaces with one for its order. `convert` does the same for a part. */
export interface OnBits {
  readonly onBits: (order: BitOrder, convert: (part: Node) => Node) => Node;
}

/** A parser of bits, until a `bitwise` says in which order they come. */
export class BitParser extends Misplaced implements OnBits {
  constructor(
    kind: string,
    children: readonly Node[],
    minSize: number,
    readonly onBits: OnBits["onBits"],
    error = (): Error => new GrammarError(`${kind} reads bits, so it must be inside bitwise(...)`),
  ) {
    super(kind, children, minSize, error);
  }
}
