import { EncodeError, type EncodeErrorKind } from "../errors.js";
import { HALT, type Scope } from "./cursor.js";
import { isStackOverflow } from "./limits.js";
import type { Node } from "./node.js";
import { plural, show } from "./show.js";

/** Why a value was not written. `alt` tries many branches, so no message is built yet. */
export interface Misfit {
  readonly kind: EncodeErrorKind;
  readonly expected: string;
  readonly found: unknown;
  /** Filled in from the inside outwards, as the failure returns. */
  readonly keys: (string | number)[];
  /** How much had been written. */
  readonly pos: number;
}

/** The encoder's state. */
export class Writer {
  bytes: Uint8Array<ArrayBuffer>;
  pos = 0;
  /** The offset of `bytes[0]` in the whole output. */
  base = 0;
  scope: Scope | undefined = undefined;
  fault: Misfit | undefined = undefined;
  /** Where a parser that reads to the end stopped, or -1. Bytes after it would be read back as part of it. */
  closedAt = -1;
  /** How many enclosing `alt`s are choosing a branch by whether the value fits it. */
  choosing = 0;
  /** Counts writes whose bytes depend on their offset. */
  aligned = 0;
  depth = 0;
  maxDepth = 0;

  constructor(capacity = 1024) {
    this.bytes = new Uint8Array(capacity);
  }

  /** Makes room for `size` more bytes, and returns the index of the first. It may replace `bytes`. */
  reserve(size: number): number {
    const start = this.pos;
    this.pos = start + size;
    if (this.pos > this.bytes.length) this.grow(start, size);
    return start;
  }

  /** Replaces `bytes` with an array that has its first `used` bytes, and room for `size` more. */
  grow(used: number, size: number): Uint8Array {
    const larger = new Uint8Array(Math.max(used + size, Math.min(2 * this.bytes.length, 2 ** 32 - 1)));
    larger.set(this.bytes.subarray(0, used));
    this.bytes = larger;
    return larger;
  }

  append(bytes: ArrayLike<number>): true {
    const start = this.reserve(bytes.length);
    this.bytes.set(bytes, start);
    return true;
  }

  zeros(size: number): true {
    const start = this.reserve(size);
    this.bytes.fill(0, start, this.pos);
    return true;
  }

  /** Writes a child under a name or index that errors will show. */
  field(key: string | number, node: Node, value: unknown): boolean {
    return node.write(this, value) || this.under(key);
  }

  /** Passes a misfit outwards, adding to its path. */
  under(key: string | number): false {
    this.fault!.keys.push(key);
    return false;
  }

  /** Writes a child, and takes back what it wrote if the value does not fit. */
  attempt(node: Node, value: unknown): boolean {
    const { pos, closedAt } = this;
    if (node.write(this, value)) return true;
    this.pos = pos;
    this.closedAt = closedAt;
    return false;
  }

  /** Writes a child whose value the grammar drops. */
  dropped(node: Node): boolean {
    const only = node.only();
    return only ? node.write(this, only.value) : this.oneWay(`a dropped ${node.kind}, whose value is not fixed,`);
  }

  /** Writes a child that makes up the whole output, or the whole of a `sized` region. */
  whole(node: Node, value: unknown): boolean {
    const outer = this.closedAt;
    this.closedAt = -1;
    if (!node.write(this, value)) return false;
    const extra = this.closedAt < 0 ? 0 : this.pos - this.closedAt;
    this.closedAt = outer;
    return extra === 0 || this.misfit(`nothing after rest or eof, but ${plural(extra, "byte")} would follow`, value);
  }

  /** Calls a grammar's callback. An `alt` offers it values meant for other branches, so there a throw is a misfit. */
  call(callback: (value: unknown) => unknown, value: unknown): unknown {
    try {
      return callback(value);
    } catch (error) {
      if (this.choosing === 0 || isStackOverflow(error)) throw error;
      this.misfit(`a value that the callback accepts (it threw ${show(String(error))})`, value);
      return HALT;
    }
  }

  close(): true {
    if (this.closedAt < 0) this.closedAt = this.pos;
    return true;
  }

  /** Writes a child one level deeper in a recursion. */
  descend(node: Node, value: unknown): boolean {
    if (this.depth >= this.maxDepth) return this.misfit(`nesting at most ${this.maxDepth} deep (maxDepth)`, 0, "limit");
    this.depth++;
    const written = node.write(this, value);
    this.depth--;
    return written;
  }

  misfit(expected: string, found: unknown, kind: EncodeErrorKind = "mismatch"): false {
    this.fault = { kind, expected, found, keys: [], pos: this.pos };
    return false;
  }

  oneWay(part: string): false {
    return this.misfit("a grammar with an inverse", part, "one-way");
  }

  toError(): EncodeError {
    const { kind, expected, found, keys } = this.fault!;
    let text = `expected ${expected}`;
    if (kind === "one-way") text = `${found} is not invertible, so it cannot be encoded`;
    if (kind === "mismatch") text += `, found ${show(found)}`;
    return new EncodeError(kind, keys.reverse(), expected, text);
  }
}
