import type { Cursor } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { type Lead, type Mark, Node, type Shape, VARIABLE, VIEWS } from "../engine/node.js";
import { DROPPED } from "../engine/writer.js";

/**
 * Reads just what its inner parser reads, and does something with the value or the failure. What is known of the inner
 * parser is passed on here, so that a wrapper changes nothing else.
 */
export abstract class Wrapper extends Node {
  constructor(
    kind: string,
    readonly inner: Node,
    shape: Shape,
    traits = 0,
  ) {
    super(kind, [inner], inner.minSize, shape, traits);
  }

  /** The same wrapper around another parser. */
  protected abstract around(inner: Node): Node;

  /** Whether its value is the inner parser's. */
  protected get keepsValue(): boolean {
    return true;
  }

  override outline(mark: Mark, offset: number): void {
    this.inner.outline(mark, offset);
  }

  override lead(): Lead | undefined {
    const lead = this.inner.lead();
    return lead && { ...lead, replace: (first) => this.around(lead.replace(first)) };
  }

  override lacks(keys: readonly string[]): boolean {
    return this.keepsValue && this.inner.lacks(keys);
  }

  override only() {
    return this.keepsValue ? this.inner.only() : undefined;
  }

  /** `only`, for a wrapper that gives the value to a callback. A tuple may have gaps in it, so it is dropped whole. */
  protected onlyThrough(convert: (value: unknown) => unknown) {
    const only = this.inner.only();
    return only && { value: only.value === DROPPED || Array.isArray(only.value) ? DROPPED : convert(only.value) };
  }

  override get silent(): boolean {
    return this.keepsValue && this.inner.silent;
  }

  override get isPadding(): boolean {
    return this.keepsValue && this.inner.isPadding;
  }
}

const mayBeLongView = (node: Node) => node.shape === VARIABLE && (node.traits & VIEWS) !== 0;

/** Counts the work of looking into a value that `node` has just read. False if there has been too much. */
export const countLent = (c: Cursor, node: Node, value: unknown) => !mayBeLongView(node) || c.work.lend(c.pos, value);

export function emitCountLent(g: Emitter, node: Node, value: string): void {
  if (mayBeLongView(node)) g.line(g.count(`lend(c.base+p,${value})`));
}
