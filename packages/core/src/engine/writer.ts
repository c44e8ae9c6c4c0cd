import { EncodeError, type EncodeErrorKind } from "../errors.js";
import { plural, show } from "../show.js";
import { type Claim, isBroken } from "./claim.js";
import { Cursor, HALT, type Scope } from "./cursor.js";
import { isStackOverflow } from "./limits.js";
import type { Node } from "./node.js";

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

/** Given to `write` in place of a value that the grammar drops, by a node that has no one value to offer. */
export const DROPPED = /* @__PURE__ */ Symbol();

function allocate(size: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(size);
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    const expected = "an output that fits in memory";
    throw new EncodeError("limit", [], expected, `expected ${expected}, not one of ${plural(size, "byte")}`);
  }
}

const never = () => false;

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
  /** Whether a number is a misfit if it would read back rounded, or as a bigint. */
  exact = false;
  /** Counts writes whose bytes depend on their offset. */
  aligned = 0;
  depth = 0;
  maxDepth = 0;
  /** Those of the regions that are still being written, and any that a finished region has broken. */
  claims: Claim[] = [];
  /** A claim known to be broken. The value is then written again, to fail at that place and so find its path. */
  broken: Claim | undefined = undefined;
  /** Whether the misfit is one that no other branch may be tried for. */
  stopped = false;
  #reader: Cursor | undefined;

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
    const larger = allocate(Math.max(used + size, Math.min(2 * this.bytes.length, 2 ** 32 - 1)));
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
    const claims = this.claims.length;
    if (node.write(this, value)) return true;
    if (this.claims.length > claims) this.claims.length = claims;
    this.pos = pos;
    this.closedAt = closedAt;
    return false;
  }

  /** For a node that has no value. An `alt` must not choose it for one, which would be lost. */
  isBlank(value: unknown): boolean {
    return this.choosing === 0 || value === undefined || value === DROPPED || this.misfit("no value", value);
  }

  /** Writes a child whose value the grammar drops. */
  dropped(node: Node): boolean {
    const only = node.only();
    return only ? node.write(this, only.value) : this.oneWay(`a dropped ${node.kind}, whose value is not fixed,`);
  }

  /** Writes a child that makes up the whole output, or the whole of a `sized` region. If `open`, more may follow. */
  whole(node: Node, value: unknown, open = false): boolean {
    const outer = this.closedAt;
    const claims = this.claims.length;
    this.closedAt = -1;
    if (!node.write(this, value)) return false;
    const extra = this.closedAt < 0 ? 0 : this.pos - this.closedAt;
    this.closedAt = outer;
    if (this.claims.length > claims) this.#settle(claims, open);
    return extra === 0 || this.misfit(`nothing after rest or eof, but ${plural(extra, "byte")} would follow`, value);
  }

  /** Notes that `value` reads back only if `holds` does, on the bytes from index `from` once they are all written. */
  claim(node: Node, value: unknown, from: number, expected: string, holds: Claim["holds"]): boolean {
    const start = this.base + from;
    const { broken } = this;
    if (broken?.node === node && broken.start === start && Object.is(broken.value, value)) {
      this.stopped = true;
      return this.misfit(expected, value === undefined ? DROPPED : value);
    }
    this.claims.push({ node, value, start, scope: this.scope, expected, holds });
    return true;
  }

  /** Checks the claims from index `first` on, and keeps only the first that is broken. */
  #settle(first: number, open: boolean): void {
    this.#reader ??= new Cursor();
    const c = this.#reader;
    c.setLimits({ maxDepth: this.maxDepth });
    c.bytes = this.bytes;
    c.base = this.base;
    c.filled = this.base + this.pos;
    c.length = open ? Infinity : c.filled;
    const broken = this.claims.splice(first).find((claim) => isBroken(c, claim));
    if (broken) this.claims.push({ ...broken, holds: never });
    c.scope = undefined;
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
    if (kind === "limit") this.stopped = true;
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
    if (kind === "mismatch" && found !== DROPPED) text += `, found ${show(found)}`;
    return new EncodeError(kind, keys.reverse(), expected, text);
  }
}
