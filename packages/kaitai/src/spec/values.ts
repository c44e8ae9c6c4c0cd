// Takes from the YAML the kinds of value that a spec's keys have.

import { type Place, quoted, refuse } from "../base/fault.js";
import { integerIn } from "../expression/literals.js";
import { parseExpression } from "../expression/parser.js";
import type { Expression } from "../expression/syntax.js";
import type { Entry, Yaml } from "./yaml.js";

export function unexpected(node: Yaml, expected: string): never {
  const found = node.kind === "text" ? quoted(node.text) : node.kind === "nothing" ? "nothing" : `a ${node.kind}`;
  return refuse(node.place, `expected ${expected}, found ${found}`);
}

export const textOf = (node: Yaml, expected = "text") =>
  node.kind === "text" ? node.text : unexpected(node, expected);

export const itemsOf = (node: Yaml) => (node.kind === "list" ? node.items : unexpected(node, "a list"));

export const entriesOf = (node: Yaml) => (node.kind === "map" ? node.entries : unexpected(node, "a map"));

const oneOrMore = (node: Yaml) => (node.kind === "list" ? node.items : [node]);

export const expressionOf = (node: Yaml): Expression => parseExpression(textOf(node, "an expression"), node.place);

export const integerOf = (node: Yaml) => integerIn(textOf(node, "an integer")) ?? unexpected(node, "an integer");

export function byteOf(node: Yaml): number {
  const value = integerOf(node);
  return value >= 0n && value <= 255n ? Number(value) : unexpected(node, "an integer from 0 to 255");
}

export function flagOf(node: Yaml): boolean {
  const text = textOf(node, "true or false");
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : unexpected(node, "true or false");
}

export function nameOf(node: Yaml): string {
  const name = textOf(node, "a name");
  return /^[a-z][a-z0-9_]*$/.test(name) ? name : unexpected(node, "a name of a-z, 0-9 and _ that starts with a letter");
}

export function choiceOf<const Choice extends string>(node: Yaml, choices: readonly Choice[]): Choice {
  const expected = choices.map(quoted).join(" or ");
  return choices.find((choice) => choice === textOf(node, expected)) ?? unexpected(node, expected);
}

/** A map of keys with set meanings. It knows which have been asked for, so that any other can be refused. */
export class Keys {
  readonly place: Place;
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #asked = new Set<string>();

  constructor(node: Yaml) {
    this.place = node.place;
    this.#entries = new Map(entriesOf(node).map((entry) => [entry.key.text, entry]));
  }

  get<T>(key: string, convert: (node: Yaml) => T): T | undefined {
    this.#asked.add(key);
    const entry = this.#entries.get(key);
    return entry && convert(entry.value);
  }

  need<T>(key: string, convert: (node: Yaml) => T, place = this.place): T {
    const value = this.get(key, convert);
    if (value !== undefined) return value;
    const missing = `the key \`${key}\` is missing`;
    for (const [other, entry] of this.#entries) {
      const isLikelyTypo = !this.#asked.has(other) && other.toLowerCase().startsWith(key.slice(0, 3));
      if (isLikelyTypo) refuse(entry.key.place, `${missing}, and ${quoted(other)} has no meaning here`);
    }
    return refuse(place, missing);
  }

  placeOf(key: string): Place {
    return this.#entries.get(key)?.key.place ?? this.place;
  }

  ignore(...keys: string[]): void {
    for (const key of keys) this.#asked.add(key);
  }

  /** A key that starts with `-` is a note for other tools. */
  refuseOthers(): void {
    for (const [key, entry] of this.#entries) {
      if (this.#asked.has(key) || key.startsWith("-")) continue;
      refuse(
        entry.key.place,
        `the key ${quoted(key)} has no meaning here; these have: ${[...this.#asked].sort().join(", ")}`,
      );
    }
  }

  doc(): Doc {
    const lines = (node: Yaml) => (node.kind === "nothing" ? [] : oneOrMore(node).map((line) => textOf(line)));
    return { text: this.get("doc", lines)?.join("\n") ?? "", references: this.get("doc-ref", lines) ?? [] };
  }
}

export interface Doc {
  readonly text: string;
  readonly references: readonly string[];
}
