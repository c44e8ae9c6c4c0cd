import { type Lead, type Mark, Node, type Shape } from "../engine/node.js";

/** Reads just what its inner parser reads, and does something with the value or the failure. */
export abstract class Wrapper extends Node {
  constructor(
    kind: string,
    readonly inner: Node,
    shape: Shape,
  ) {
    super(kind, [inner], inner.minSize, shape);
  }

  /** The same wrapper around another parser. */
  protected abstract around(inner: Node): Node;

  override outline(mark: Mark, offset: number): void {
    this.inner.outline(mark, offset);
  }

  override lead(): Lead | undefined {
    const lead = this.inner.lead();
    return lead && { ...lead, replace: (first) => this.around(lead.replace(first)) };
  }
}
