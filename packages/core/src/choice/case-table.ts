import { plainEntries } from "../engine/base/arguments.js";
import type { Emitter } from "../engine/compiling/emitter.js";
import { type Node, toNode } from "../engine/node.js";
import { GrammarError } from "../errors.js";
import type { AnyParser } from "../parser.js";
import { oneOf, quote, show } from "../show.js";

const COMPARED_NAMES = 4;

type Integer = number | bigint;
/** Both ends are included. */
export type Range = readonly [low: Integer, high: Integer];

/** The values that select a key, since an object's keys are all strings. The first is the case's `tag`. */
export function formsOf(key: string): unknown[] {
  const forms: unknown[] = String(Number(key)) === key && Number.isFinite(Number(key)) ? [Number(key), key] : [key];
  if (/^(0|-?[1-9]\d*)$/.test(key)) forms.push(BigInt(key));
  if (key === "0" || key === "1") forms.push(key === "1");
  if (key === "true" || key === "false") forms.push(key === "true");
  return forms;
}

const toInteger = (text: string) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));

function rangeOf(key: string): Range | undefined {
  const ends = /^(-?\d+|0x[\da-f]+)\.\.(-?\d+|0x[\da-f]+)$/i.exec(key);
  return ends ? [toInteger(ends[1]!), toInteger(ends[2]!)] : undefined;
}

/** Which case of a `dispatch` or a `select` each value of its selector names. The fallback's index is the number of keys. */
export class CaseTable {
  readonly #indices = new Map<unknown, number>();
  readonly #byByte: Int32Array;
  readonly #hasRanges: boolean;
  /** For each key, the values that select it by name. A range has only its own text. */
  readonly forms: readonly (readonly unknown[])[];
  readonly ranges: readonly (Range | undefined)[];

  constructor(keys: readonly string[]) {
    // Integer keys come first, so the key `true` takes a flag from the key 1.
    for (const [index, key] of keys.entries()) for (const form of formsOf(key)) this.#indices.set(form, index);
    this.forms = keys.map((key, index) => formsOf(key).filter((form) => this.#indices.get(form) === index));
    this.ranges = keys.map(rangeOf);
    this.#hasRanges = this.ranges.some(Boolean);
    this.#byByte = new Int32Array(256).fill(keys.length);
    if (this.#hasRanges) for (let byte = 0; byte < 256; byte++) this.#byByte[byte] = this.#inRange(byte);
    for (const [index, [tag]] of this.forms.entries()) if (typeof tag === "number") this.#byByte[tag] = index;
  }

  /** A key of its own wins over a range, and an earlier range over a later. */
  indexOf(selected: unknown): number {
    if (typeof selected === "number" && (selected & 0xff) === selected) return this.#byByte[selected]!;
    return this.#indices.get(selected) ?? (this.#hasRanges ? this.#inRange(selected) : this.forms.length);
  }

  /** Emits the case that the variable `selected` names. `resultOf` gives an expression for what that then comes to. */
  emit(
    g: Emitter,
    selected: string,
    cases: readonly Node[],
    resultOf = (value: string, _index: number) => value,
  ): string {
    const result = g.let("undefined");
    g.line(`switch (${this.#indexCode(g, selected)}) {`);
    for (const [index, node] of cases.entries()) {
      g.line(`case ${index}: {`);
      g.line(`${result} = ${resultOf(g.emit(node, 0), index)}; break}`);
    }
    g.line(`default: ${g.fail}}`);
    return result;
  }

  /** An expression for `indexOf` of a variable. A few names are quicker to compare than to look up. */
  #indexCode(g: Emitter, selected: string): string {
    const { forms } = this;
    const areNames = !this.#hasRanges && forms.every((each) => each.length === 1 && typeof each[0] === "string");
    if (!areNames || forms.length > COMPARED_NAMES) return `${g.constant(this)}.indexOf(${selected})`;
    return forms.map(([name], index) => `${selected} === ${g.constant(name)} ? ${index} : `).join("") + forms.length;
  }

  #inRange(selected: unknown): number {
    const { ranges } = this;
    const value = (typeof selected === "boolean" ? Number(selected) : selected) as Integer;
    if (typeof value !== "bigint" && !Number.isInteger(value)) return ranges.length;
    for (let index = 0; index < ranges.length; index++) {
      const range = ranges[index];
      if (range && value >= range[0] && value <= range[1]) return index;
    }
    return ranges.length;
  }

  /** The keys, for an error. */
  get expected(): string {
    return oneOf(this.forms.slice(0, 13).map(([tag], index) => (this.ranges[index] ? String(tag) : show(tag))));
  }
}

type Cases = Readonly<Record<string | number, AnyParser>>;

/** The keys of a combinator's cases, and their parsers with the fallback last. */
export function toCases(what: string, cases: Cases, fallback: AnyParser | undefined): [keys: string[], nodes: Node[]] {
  const entries = plainEntries<AnyParser>(what, cases);
  const nodes = entries.map(([key, parser]) => toNode(`${what}: the case ${quote(key)}`, parser));
  if (fallback !== undefined) nodes.push(toNode(`${what}: the fallback`, fallback));
  if (nodes.length === 0) throw new GrammarError(`${what} needs at least one case`);
  return [entries.map(([key]) => key), nodes];
}

export const leastSize = (cases: readonly Node[]) =>
  cases.reduce((size, node) => Math.min(size, node.minSize), Infinity);
