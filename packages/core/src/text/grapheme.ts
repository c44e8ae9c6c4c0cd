import type { Cursor } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { exit, GIVE_UP, NO_MATCH } from "../engine/exit.js";
import { Node, toParser } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import type { Parser } from "../parser.js";
import { codePointAt } from "./code-point.js";
import { MAX_TEXT, sequenceSize, UTF8 } from "./encoding.js";
import { BREAK, CLOSED, rules, START, TRANSITIONS, unpackRules } from "./grapheme-rules.js";
import { encodeText, readText } from "./text.js";

/** The second result of `extend`: CLOSED if the cluster has ended, or the state in which the bytes ran out. */
const reached = { state: START };

/** Passes the characters that join a cluster which is in `state`, and returns the index after them. */
function extend(bytes: Uint8Array, from: number, end: number, state: number): number {
  if (rules[0] === 0) unpackRules();
  let index = from;
  while (state !== CLOSED) {
    const size = sequenceSize(bytes, index, end);
    if (size === 0) break;
    state = size < 0 ? BREAK : rules[TRANSITIONS + (state << 5) + rules[codePointAt(bytes, index, size)]!]!;
    if (state === BREAK) state = CLOSED;
    else index += size;
  }
  reached.state = state;
  return index;
}

/**
 * The index after the cluster at `bytes[start]`. NO_MATCH if there is no valid character there; GIVE_UP if `more` bytes
 * may follow `end` and the answer depends on them.
 */
export function graphemeEnd(bytes: Uint8Array, start: number, end: number, more = false): number {
  const stop = extend(bytes, start, end, START);
  if (more && reached.state !== CLOSED) return GIVE_UP;
  return stop > start ? stop : NO_MATCH;
}

/** The cluster at `bytes[start]`, with what `graphemeEnd` would return in `exit`. One too long for a string gives up. */
export function scanGrapheme(bytes: Uint8Array, start: number, end: number, more = false): string {
  const stop = graphemeEnd(bytes, start, end, more);
  exit.p = stop - start > MAX_TEXT ? GIVE_UP : stop;
  return exit.p < 0 ? "" : (UTF8.decode(bytes, start, stop) as string);
}

const EXPECTED = "a grapheme in UTF-8";

class Grapheme extends Node {
  constructor() {
    super("grapheme", [], 1);
  }

  read(c: Cursor): unknown {
    const [known, state] = c.resuming ? c.resume<[number, number]>() : [0, START];
    const start = c.pos - c.base;
    const size = extend(c.bytes, start + known, c.end - c.base, state) - start;
    const closed = reached.state === CLOSED;
    if (size === 0) return closed ? c.mismatch(c.pos, EXPECTED) : c.short(c.end - c.pos + 1, EXPECTED);
    return closed || c.exhausted() ? readText(c, UTF8, size) : c.hold([size, reached.state]);
  }

  override emit(g: Emitter): string {
    return g.settle(g.let(`${g.constant(scanGrapheme)}(b,p,${g.end},${g.more})`));
  }

  write(w: Writer, value: unknown): boolean {
    const bytes = encodeText(w, UTF8, value);
    if (!bytes) return false;
    return graphemeEnd(bytes, 0, bytes.length) === bytes.length
      ? w.append(bytes)
      : w.misfit("exactly one grapheme", value);
  }
}

/**
 * One user-perceived character of strict UTF-8: an extended grapheme cluster of Unicode 17, the same in every runtime.
 * A stream sees where it ends from the next character, unless it is a line feed or another control.
 * @example parse(many(grapheme), "e\u0301🇳🇿") // ["e\u0301", "🇳🇿"]
 */
export const grapheme: Parser<string> = /* @__PURE__ */ toParser(/* @__PURE__ */ new Grapheme());
