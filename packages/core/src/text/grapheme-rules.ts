import * as Class from "./grapheme-table.js";

// The rules of UAX #29 as a state machine. A state is what the cluster so far allows next.

/** The character belongs to the next cluster. */
export const BREAK = 0;
/** Nothing can join the cluster, so there is no need to look at the next character. */
export const CLOSED = 1;
export const START = 2;
const AFTER_CR = 3;
const AFTER_PREPEND = 4;
/** Only marks can join. */
const BASE = 5;
const AFTER_L = 6;
const AFTER_V = 7;
const AFTER_T = 8;
const HALF_FLAG = 9;
const EMOJI = 10;
const EMOJI_JOINED = 11;
const CONJUNCT = 12;
const CONJUNCT_LINKED = 13;
const STATES = 14;

/** The state after a character that starts the cluster, or that follows a prepended one. */
function opening(kind: number): number {
  if (kind === Class.PREPEND) return AFTER_PREPEND;
  if (kind === Class.L) return AFTER_L;
  if (kind === Class.V || kind === Class.LV) return AFTER_V;
  if (kind === Class.T || kind === Class.LVT) return AFTER_T;
  if (kind === Class.REGIONAL) return HALF_FLAG;
  if (kind === Class.PICTOGRAPH) return EMOJI;
  return kind === Class.CONSONANT ? CONJUNCT : BASE;
}

function afterMark(state: number, kind: number): number {
  if (kind === Class.SPACING_MARK) return BASE;
  if (state === EMOJI) return kind === Class.ZWJ ? EMOJI_JOINED : EMOJI;
  if ((state !== CONJUNCT && state !== CONJUNCT_LINKED) || kind === Class.EXTEND) return BASE;
  return kind === Class.LINKER ? CONJUNCT_LINKED : state;
}

function transition(state: number, kind: number): number {
  const among = (...kinds: number[]) => kinds.includes(kind);
  // GB3 to GB5
  if (state === AFTER_CR) return kind === Class.LF ? CLOSED : BREAK;
  if (among(Class.CR, Class.LF, Class.CONTROL)) return state !== START ? BREAK : kind === Class.CR ? AFTER_CR : CLOSED;
  // GB9 and GB9a
  if (among(Class.EXTEND, Class.CONJUNCT_EXTEND, Class.LINKER, Class.ZWJ, Class.SPACING_MARK)) {
    return afterMark(state, kind);
  }
  // GB12 and GB13
  if (state === HALF_FLAG) return kind === Class.REGIONAL ? BASE : BREAK;
  const joins =
    state === START ||
    (state === AFTER_L && among(Class.L, Class.V, Class.LV, Class.LVT)) || // GB6
    (state === AFTER_V && among(Class.V, Class.T)) || // GB7
    (state === AFTER_T && kind === Class.T) || // GB8
    state === AFTER_PREPEND || // GB9b
    (state === CONJUNCT_LINKED && kind === Class.CONSONANT) || // GB9c
    (state === EMOJI_JOINED && kind === Class.PICTOGRAPH); // GB11
  return joins ? opening(kind) : BREAK;
}

/** Fills in the class of each code point. */
export function unpackClasses(classes: Uint8Array): void {
  let start = 0;
  for (const [, letter, digits] of Class.RUNS.matchAll(/([A-Z])([0-9a-z]*)/g)) {
    const end = start + Number.parseInt(digits || "1", 36);
    if (letter !== "A") classes.fill(letter!.charCodeAt(0) - 65, start, end);
    start = end;
  }
}

/** Fills in the next state, at `(state << 5) | class`. */
export function unpackTransitions(transitions: Uint8Array): void {
  for (let index = START << 5; index < STATES << 5; index++) transitions[index] = transition(index >> 5, index & 31);
}
