import { interpretsOnly } from "./load.js";
import type { Node } from "./node.js";
import { generate, isHot } from "./plan.js";
import { type Code, Source } from "./source.js";
import type { Writer } from "./writer.js";

// Encoding is compiled one object at a time. What the interpreter does slowly is to fetch fields by name and to call a
// different node for each; the loops and choices around them cost little.

/** Code that writes a fixed-size value in line. */
export interface InlineWrite {
  /** An expression that is true only if `write` would accept the value. Where it is false, `write` decides. */
  readonly fits: string;
  /** Statements that set every one of the value's bytes in `b`. */
  readonly store: string;
}

export type FieldWriter = (w: Writer, values: Record<string, unknown>) => boolean;

/** A node, or something that stands in for one as the field of an object that is being written. */
export type WrittenField = Pick<Node, "write" | "emitWrite" | "minSize">;

export interface ObjectNode extends Node {
  /** Emits statements that write the fields of `o` to `w`, and return false on a misfit. */
  emitFields(g: Source): void;
}

/** The compiled way to write an object's fields, if the node has one or has just earned one. */
export function fieldWriterFor(node: ObjectNode): FieldWriter | undefined {
  if (interpretsOnly()) return undefined;
  return node.plan.fieldWriter ?? (isHot(node, 0) ? compile(node) : undefined);
}

function compile(node: ObjectNode): FieldWriter | undefined {
  node.plan.fieldWriter = generate<FieldWriter>(node, "fieldWriter", () => fieldWriterCode(node));
  return node.plan.fieldWriter;
}

export function fieldWriterCode(node: ObjectNode): Code {
  const g = new Source();
  g.line("function write(w, o) {let b, p;");
  node.emitFields(g);
  g.line("return true}");
  return g.finish("write");
}

/** Statements that write `size` bytes in line if all the parts fit, and otherwise run `slow`. */
export function inlined(parts: readonly InlineWrite[], size: number, slow: string): string {
  const stores = parts.map((part) => part.store).join("");
  return `if (${parts.map((part) => part.fits).join(" && ")}) {
    p = w.reserve(${size});
    b = w.bytes;
    ${stores}
  } else {
    ${slow}
  }`;
}

/** Writes nodes in order, each under its key if it has one. A run that can be written in line gets one check for room. */
export function emitWrites(
  g: Source,
  nodes: readonly WrittenField[],
  keys: readonly (string | undefined)[],
  emitValue: (index: number) => string,
): void {
  let run = { parts: [] as InlineWrite[], size: 0, slow: "" };
  const flush = () => {
    if (run.parts.length > 0) g.line(inlined(run.parts, run.size, run.slow));
    run = { parts: [], size: 0, slow: "" };
  };
  for (const [index, node] of nodes.entries()) {
    const key = keys[index];
    const value = emitValue(index);
    const misfit = key === undefined ? "false" : `w.under(${g.constant(key)})`;
    const call = `if (!${g.constant(node)}.write(w, ${value})) return ${misfit};`;
    const part = node.emitWrite(g, value, run.size);
    if (part) {
      run.parts.push(part);
      run.size += node.minSize;
      run.slow += call;
    } else {
      flush();
      g.line(call);
    }
  }
  flush();
}

/** Statements that store known bytes. */
export const storeBytes = (bytes: Uint8Array, offset: number) =>
  Array.from(bytes, (byte, index) => `b[p + ${offset + index}] = ${byte};`).join("");
