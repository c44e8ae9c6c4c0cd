import { type Cursor, FAILED, HALT, type Scope, SUSPENDED } from "./cursor.js";
import type { Node } from "./node.js";

/**
 * What must be true of bytes that are not written yet, for a value to read back: that no further item follows a `many`,
 * for instance. It is checked by reading, once the output or the `sized` region is whole.
 */
export interface Claim {
  readonly node: Node;
  readonly value: unknown;
  /** An offset in the whole output. */
  readonly start: number;
  readonly scope: Scope | undefined;
  readonly expected: string;
  /** Reads from `start`. */
  readonly holds: (c: Cursor) => boolean;
}

const isSuspended = (c: Cursor) => c.state === SUSPENDED;

/** Whether the bytes that are loaded into `c` show a claim to be false. */
export function isBroken(c: Cursor, { start, scope, holds }: Claim): boolean {
  c.begin(start, true);
  c.floor = c.base;
  c.scope = scope;
  c.state = FAILED;
  // A pointer may lead to bytes that are not final, and a suspension waits for bytes that another call will write.
  return !holds(c) && c.pointers === 0 && !isSuspended(c);
}

/** The test that a parser uses just so many bytes. */
export const uses = (node: Node, size: number) => (c: Cursor) => node.read(c) !== HALT && c.pos === c.start + size;
