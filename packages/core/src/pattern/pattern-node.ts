import { type Cursor, HALT } from "../engine/cursor.js";
import type { Emitter } from "../engine/emitter.js";
import { Layout } from "../engine/layout.js";
import type { Node } from "../engine/node.js";
import type { Writer } from "../engine/writer.js";
import { Sequence } from "../sequence/sequence.js";
import { firstByte, isBits } from "./bit-string.js";
import { toBits } from "./forms.js";
import { TEXT } from "./segments/codecs.js";
import { Size } from "./size/size.js";
import { type Phase, slotName } from "./slots.js";

/** Where `encode` gets a child's value. */
export type Origin =
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: "blank"; readonly value: unknown }
  /** A dropped variable that later segments need. It is known if it is the length of a field, in units of so many bits. */
  | { readonly kind: "length"; of?: { readonly name: string; readonly unit: number } };

/** What the pattern knows of a child, beyond its node. */
export interface Part {
  /** The variable, for an error's path. */
  readonly name: string | undefined;
  /** What a trace calls it. Undefined if it reads nothing. */
  readonly label: string | undefined;
  readonly phase: Phase;
  readonly origin: Origin;
}

/** Segments in order. Each child's value goes into the slot of its index, where later ones can find it. */
export class PatternNode extends Sequence {
  protected readonly names: readonly string[];
  /** The slots that the result has. */
  readonly kept: readonly number[];
  readonly layout: Layout;

  constructor(
    readonly parts: readonly Part[],
    children: readonly Node[],
  ) {
    super("pattern", children);
    this.names = children.map((_, slot) => slotName(slot));
    this.kept = parts.flatMap((part, slot) => (part.origin.kind === "field" ? [slot] : []));
    this.layout = new Layout(this.kept.map((slot) => parts[slot]!.name!));
    this.refs = this.unbound([this.refs]);
  }

  route(name: string): readonly string[] | undefined {
    const slot = this.names.indexOf(name);
    return slot < 0 ? undefined : [`${slot}`];
  }

  override unbound(refs: readonly (readonly string[])[]): readonly string[] {
    return super.unbound(refs).filter((name) => !this.route(name));
  }

  read(c: Cursor): unknown {
    const { children, kept, layout } = this;
    const slots = c.resuming ? c.resume<unknown[]>() : [];
    const parent = c.scope;
    c.scope = { owner: this, values: slots, parent };
    while (slots.length < children.length) {
      const value = c.quiet ? children[slots.length]!.read(c) : this.#readNext(c, slots);
      if (value === HALT) break;
      slots.push(value);
    }
    c.scope = parent;
    if (slots.length < children.length) return c.hold(slots);

    const values = layout.create();
    for (let index = 0; index < kept.length; index++) values[layout.keys[index]!] = slots[kept[index]!];
    return values;
  }

  /** Like `Cursor.field`, but a literal is traced without being in a path, and a span starts at its first bit. */
  #readNext(c: Cursor, slots: readonly unknown[]): unknown {
    const { name, label, phase } = this.parts[slots.length]!;
    const { pos, step: parent } = c;
    if (name !== undefined) c.step = { key: name, parent };
    const value = this.children[slots.length]!.read(c);
    c.step = parent;
    if (c.tracing && label !== undefined && value !== HALT) {
      const start = firstByte(pos, phase.at(slots));
      c.trail = { step: { key: label, parent }, start, end: c.pos, value, previous: c.trail };
    }
    return value;
  }

  protected override bind(g: Emitter, slot: number, value: string): void {
    g.scope.set(this.names[slot]!, value);
  }

  protected assemble(g: Emitter, values: readonly string[]): string {
    const kept = this.kept.map((slot) => values[slot]!);
    return this.layout.code(g, kept);
  }

  protected withChildren(children: readonly Node[]): Node {
    return new PatternNode(this.parts, children);
  }

  write(w: Writer, values: unknown): boolean {
    if (!this.layout.admits(w, values)) return false;
    const slots: unknown[] = [];
    const parent = w.scope;
    w.scope = { owner: this, values: slots, parent };
    const written = this.children.every((child, slot) => {
      const { name, origin } = this.parts[slot]!;
      const value = child instanceof Size ? child.count(slots) : valueFrom(w, origin, values);
      slots.push(value);
      return value !== HALT && (name === undefined ? child.write(w, value) : w.field(name, child, value));
    });
    w.scope = parent;
    return written;
  }

  override only() {
    return this.kept.length === 0 ? { value: {} } : undefined;
  }
}

/** The value to write, or HALT after a misfit. */
function valueFrom(w: Writer, origin: Origin, values: Record<string, unknown>): unknown {
  if (origin.kind !== "length") return origin.kind === "field" ? values[origin.name] : origin.value;
  if (!origin.of) return w.oneWay("a variable that starts with _ and is used again") || HALT;
  const { name, unit } = origin.of;
  const value = values[name];
  const bits = value instanceof Uint8Array || isBits(value) ? toBits(value) : TEXT.encode(value, 0);
  if (bits) return Math.ceil(bits.bitLength / unit);
  return w.misfit("bytes, bits or text", value) || w.under(name) || HALT;
}
