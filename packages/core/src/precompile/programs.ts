import { checkComplete, refsOf } from "../engine/link.js";
import { CHOOSES, LOOPS, type Node } from "../engine/node.js";
import { emitterFor, type ProgramKind } from "../engine/plan.js";
import { WriteEmitter } from "../engine/write-emitter.js";
import { batchOf } from "../feed/batch.js";
import { allowsRuns, standsAlone } from "../feed/item-runs.js";

/** A grammar and all of its parts. A `lazy` with no end is followed only as far as `link` went. */
function partsOf(root: Node): Node[] {
  const parts = new Set([root]);
  for (const node of parts) {
    for (const part of node.resolve && refsOf(node) ? [node.resolve()] : node.children) parts.add(part);
  }
  return [...parts];
}

const repeats = (node: Node): node is Node & { repeated: Node } => "repeated" in node;

/** The encoder may turn to compiled code at any object or loop. */
const startsCode = (part: object): part is Node => "objectKeys" in part || "repeated" in part;

function readerText(node: Node, kind: ProgramKind): string {
  checkComplete(node);
  return emitterFor(node, kind).compile(node).text;
}

/** The programs that encode these nodes, and those that they call. */
function writerTexts(starts: readonly Node[]): string[] {
  const nodes = new Set(starts);
  const texts = [];
  for (const node of nodes) {
    const g = new WriteEmitter();
    texts.push(g.compile(node).text);
    for (const call of g.calls) nodes.add(call.node);
    for (const part of g.parts) if (startsCode(part)) nodes.add(part);
  }
  return texts;
}

/** The text of every program that parsing, streaming or encoding these grammars may ask for. */
export function programsOf(grammars: readonly Node[]): string[] {
  for (const grammar of grammars) checkComplete(grammar);
  const parts = [...new Set(grammars.flatMap(partsOf))];
  // A `flatMap` or an `unfold` may choose any of the grammars.
  const chooses = parts.some((part) => part.traits & CHOOSES);

  const readers = [...new Set(grammars)].flatMap((grammar) => {
    const texts = new Set([readerText(grammar, "program")]);
    if (grammar.traits & LOOPS) texts.add(readerText(grammar, "wideProgram"));
    if (chooses) texts.add(readerText(grammar, "partProgram"));
    const batch = batchOf(grammar);
    return [...texts, readerText(batch, "program"), readerText(batch, "wideProgram")];
  });
  const loops = grammars.filter(allowsRuns).flatMap(partsOf).filter(repeats);
  const items = [...new Set(loops.map((loop) => loop.repeated))].filter(standsAlone);
  const runs = items.map((item) => readerText(batchOf(item), "wideProgram"));
  return [...readers, ...runs, ...writerTexts([...grammars, ...parts.filter(startsCode)])];
}
