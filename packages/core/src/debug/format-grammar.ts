import { FixedBits } from "../bits/bits.js";
import type { CaseTable } from "../choice/case-table.js";
import { Each } from "../derived/each.js";
import { type Node, toNode } from "../engine/node.js";
import { INTERNAL } from "../engine/reading/scope.js";
import type { AnyParser } from "../parser.js";
import type { LengthNode } from "../raw/length.js";
import { Struct } from "../sequence/struct.js";
import { isIdentifier, quote, show } from "../show.js";
import { Custom } from "../values/custom.js";
import { Ref } from "../values/ref.js";
import { type FormatOptions, maxLinesOf, printable } from "./lines.js";

type Part = readonly [label: string, node: Node];

/** A length is shown as it was given: a number, a prefix, a `ref` or `rest`. */
const unwrapped = (node: Node) => (node.kind === "length" ? (node.children[0] ?? node) : node);

export function title(node: Node): string {
  if (node.facts.title) return node.facts.title;
  if (node.kind === "pattern")
    return `pattern(${(node as Node & { text: string }).text.trim().replace(/\s*\n\s*/g, " ")})`;
  if (node.kind === "length") return (node as LengthNode).title;
  if (node.kind === "pattern in bits") return node.children[0] ? title(node.children[0]) : "pattern";
  if (node instanceof FixedBits && node.kind !== "flag") return `${node.kind}(${node.width})`;
  if (node.facts.asLength) return title(node.facts.asLength(1));
  if (node instanceof Custom) return `custom(${show(node.name)})`;
  if (node instanceof Ref) return `ref(${quote(node.name)}${node.transform ? ", ..." : ""})`;
  return node.kind === "tag" || node.kind === "succeed"
    ? `${node.kind}(${show(node.facts.soleValue?.()?.value)})`
    : node.kind;
}

/** Whether its title says all, and its parts are only the engine's way of reading it. */
const isWhole = (node: Node) =>
  (node.facts.title ?? node.facts.asLength) !== undefined || node.kind.startsWith("pattern") || node.kind === "index";

const labelOf = (name: string) => `${isIdentifier(name) ? name : quote(name)}: `;

function partsOf(node: Node): Part[] {
  if (isWhole(node)) return [];
  if (node instanceof Each)
    return [
      ["", node.list],
      [`for ${labelOf(node.name)}`, node.inner],
    ];
  if (node instanceof Struct) {
    return node.names.flatMap((name, index) => (name[0] === INTERNAL ? [] : [[labelOf(name), node.children[index]!]]));
  }
  const target = node.resolve?.();
  // `dispatch` and `select` have a selector, then their cases, then perhaps a fallback.
  const cases = (node as { table?: CaseTable }).table?.forms;
  return (target ? [target] : node.children).map((child, index) => {
    if (!cases || index === 0) return ["", unwrapped(child)];
    return [index > cases.length ? "otherwise: " : `case ${show(cases[index - 1]![0])}: `, child];
  });
}

/** Whether it can stand in its parent's line. */
const isLeaf = (node: Node) => node.kind !== "lazy" && (node.children.length === 0 || isWhole(node));

/** An outline of a grammar, a part to a line. What `flatMap` and `unfold` choose at run time is not known to it. */
export function formatGrammar(parser: AnyParser, options: FormatOptions = {}): string {
  const maxLines = maxLinesOf(options);
  const lines: string[] = [];
  const pending: (readonly [...Part, around: readonly Node[]])[] = [["", toNode("formatGrammar", parser), []]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (lines.length === maxLines) return [...lines, "..."].join("\n");
    const [label, node, around] = next;
    const recursive = around.includes(node);
    const parts = recursive ? [] : partsOf(node);
    const inline = [];
    while (inline.length < 4 && parts[0]?.[0] === "" && isLeaf(parts[0][1])) inline.push(title(parts.shift()![1]));
    if (node.kind === "constant") inline.push(show(node.facts.soleValue?.()?.value));
    const detail = recursive ? " (recursive)" : inline.length > 0 ? `(${inline.join(", ")})` : "";
    lines.push("  ".repeat(around.length) + printable(label + title(node) + detail));
    const inside = [...around, node];
    for (const part of parts.reverse()) pending.push([...part, inside]);
  }
  return lines.join("\n");
}
