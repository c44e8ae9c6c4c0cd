import { type Operand, operand, position, subject } from "./arguments.js";

export interface MatchOptions {
  /** Whether to act on every match, or on the first alone. Matches do not overlap. */
  readonly global?: boolean | undefined;
}

/** Knuth-Morris-Pratt, so that no input makes a search slower than linear. `pattern` is not empty. */
function searcher(pattern: Uint8Array): (bytes: Uint8Array, from: number) => number {
  // For each prefix, the longest shorter prefix that it ends with.
  const borders = new Uint32Array(pattern.length);
  const step = (matched: number, byte: number) => {
    while (matched > 0 && pattern[matched] !== byte) matched = borders[matched - 1]!;
    return pattern[matched] === byte ? matched + 1 : 0;
  };
  for (let index = 1; index < pattern.length; index++) borders[index] = step(borders[index - 1]!, pattern[index]!);

  return (bytes, from) => {
    for (let index = from, matched = 0; index < bytes.length; index++) {
      if (matched === 0) index = bytes.indexOf(pattern[0]!, index);
      if (index < 0) break;
      matched = step(matched, bytes[index]!);
      if (matched === pattern.length) return index + 1 - matched;
    }
    return -1;
  };
}

/** Where `pattern` first occurs at or after `from`, or -1. A negative `from` counts from the end. */
export function indexOf(bytes: Uint8Array, pattern: Operand, from = 0): number {
  const [all, needle] = [subject(bytes), operand("indexOf", pattern)];
  const start = position("indexOf: the start", from, all.length);
  return needle.length === 0 ? start : searcher(needle)(all, start);
}

/** Where the matches start. */
function matches(what: string, bytes: Uint8Array, needle: Uint8Array, global: boolean): number[] {
  if (needle.length === 0) throw new RangeError(`${what} needs a pattern of at least one byte`);
  const search = searcher(needle);
  const starts = [];
  for (let start = search(bytes, 0); start >= 0; start = global ? search(bytes, start + needle.length) : -1) {
    starts.push(start);
  }
  return starts;
}

/** Views of the bytes around the first match of `pattern`, or with `global` around each. With no match, one view. */
export function split(bytes: Uint8Array, pattern: Operand, { global = false }: MatchOptions = {}): Uint8Array[] {
  const [all, needle] = [subject(bytes), operand("split", pattern)];
  const ends = [...matches("split", all, needle, global), all.length];
  return ends.map((end, index) => all.subarray(index === 0 ? 0 : ends[index - 1]! + needle.length, end));
}

/** A new array with every match of `pattern` replaced, or with `global: false` the first. */
export function replace(
  bytes: Uint8Array,
  pattern: Operand,
  replacement: Operand,
  { global = true }: MatchOptions = {},
): Uint8Array<ArrayBuffer> {
  const [all, needle, substitute] = [subject(bytes), operand("replace", pattern), operand("replace", replacement)];
  const starts = matches("replace", all, needle, global);
  const result = new Uint8Array(all.length + starts.length * (substitute.length - needle.length));
  let read = 0;
  let written = 0;
  for (const start of starts) {
    result.set(all.subarray(read, start), written);
    result.set(substitute, written + start - read);
    written += start - read + substitute.length;
    read = start + needle.length;
  }
  result.set(all.subarray(read), written);
  return result;
}
