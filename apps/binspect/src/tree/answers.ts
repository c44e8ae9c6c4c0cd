import { printable } from "@bin/app-kit/text";
import { toHex } from "@bin/core/bytes";
import type { Part } from "@bin/core/debug";
import { labelOf, parsePath } from "../base/path.js";
import { Problem } from "../base/problem.js";
import { typedHex } from "../base/words.js";
import { Field } from "./field.js";
import type { Block, Details, Found, Onwards, Outline, Range, Row, SourceFacts, Stretch } from "./messages.js";
import { kindOf, previewOf } from "./preview.js";
import { firstOpen, Rows } from "./rows.js";
import { findBytes, findField, hasName, hasValue } from "./search.js";
import { Source } from "./source.js";

const MOST_ROWS = 256;
const MOST_BYTES = 4096;
const MOST_CHANGES = 2000;
const KEPT_SOURCES = 8;

export interface Context {
  /** What the outermost row is called. */
  readonly name: string;
  /** The bytes that edits have changed, in order, and the size before them. */
  readonly edited?: { readonly ranges: readonly Range[]; readonly oldSize: number } | undefined;
  readonly editing?: (field: Field) => Pick<Details, "typed" | "whyFixed">;
}

/** All that the page may ask about one tree. It runs beside the grammar, or in a page that has no server. */
export class Answers {
  readonly #root: Field;
  readonly #context: Context;
  readonly #sources = new Map<string, Source>();
  #rows: { readonly key: string; readonly rows: Rows } | undefined;

  constructor(root: Part, context: Context) {
    this.#root = new Field(root);
    this.#context = context;
  }

  outline(): Outline {
    const root = this.#root;
    const { edited } = this.#context;
    const size = root.part.bytes.length;
    const changes = edited && {
      bytes: edited.ranges.reduce((sum, { start, end }) => sum + end - start, 0),
      growth: size - edited.oldSize,
      ranges: edited.ranges.slice(0, MOST_CHANGES),
    };
    return { size, open: firstOpen(root), failed: root.part.fault && this.#row(root.failed), changes };
  }

  rows({ open, from, count }: { open: string[]; from: number; count: number }): Row[] {
    const rows = this.#rowsFor(open);
    const length = Math.min(count, MOST_ROWS, rows.count - from);
    return Array.from({ length }, (_, index) => this.#row(rows.at(from + index)!));
  }

  /** How many rows there are, and which of them are these paths' or the nearest to them. */
  layout({ open, paths }: { open: string[]; paths: string[] }): { count: number; rows: number[] } {
    const rows = this.#rowsFor(open);
    return { count: rows.count, rows: paths.map((path) => rows.rowOf(this.#field(path))) };
  }

  /** Of the field at a path, or else the last on the way there. */
  details({ path }: { path: string }): Details {
    const field = this.#field(path);
    return { ...this.#row(field), target: targetOf(field)?.path, ...this.#context.editing?.(field) };
  }

  source({ source }: { source: string }): SourceFacts {
    const { owner, bytes } = this.#source(source);
    return {
      size: bytes.length,
      owner: source ? { path: owner.path, source: owner.placeOf(owner.part).source } : undefined,
    };
  }

  block({ source: name, from, count }: { source: string; from: number; count: number }): Block {
    const source = this.#source(name);
    const to = from + Math.min(count, MOST_BYTES);
    const spans = source.ownersIn(from, to).map(({ start, end, field: { path, part } }) => {
      const { order, role, value } = part;
      return { start, end, order, path, role, kind: kindOf(value), value: previewOf(part) };
    });
    const changes = name ? [] : this.#changesIn(from, to);
    return { bytes: toHex(source.bytes.subarray(from, to)), spans, changes, isMapped: source.isMapped };
  }

  /** Null while there are pointers left to follow. Each call follows more. */
  strip({ source: name }: { source: string }): Stretch[] | null {
    const source = this.#source(name);
    source.mapFor(40);
    return source.isMapped ? source.strip : source.mayMapMore ? null : [];
  }

  fieldAt({ source, offset }: { source: string; offset: number }): string | null {
    return this.#source(source).fieldAt(offset)?.path ?? null;
  }

  findField({ by, text, from, back }: { by: "name" | "value"; text: string } & Onwards<string>): Found<string> {
    const start = from === undefined ? undefined : this.#field(from);
    return findField(this.#root, start, back, (by === "name" ? hasName : hasValue)(text));
  }

  findBytes({ source, hex, from, back }: { source: string; hex: string } & Onwards<number>): Found<number> {
    const wanted = typedHex(hex);
    if (!wanted?.length) throw new Problem("Type pairs of hex digits, such as 50 4b 03 04.");
    return findBytes(this.#source(source).bytes, from, back, wanted);
  }

  #field(path: string): Field {
    return this.#root.towards(parsePath(path));
  }

  #rowsFor(open: string[]): Rows {
    const key = JSON.stringify(open);
    if (this.#rows?.key !== key) this.#rows = { key, rows: new Rows(this.#root, open) };
    return this.#rows.rows;
  }

  #source(name: string): Source {
    const known = this.#sources.get(name);
    if (known) return known;
    const [, path = "", index] = /^(.*)@(\d+)$/s.exec(name) ?? [];
    const owner = this.#field(path);
    const bytes = name ? owner.part.leadsTo[Number(index)]?.bytes : owner.part.bytes;
    if (!bytes || owner.path !== path) throw new Problem("Those decoded bytes are no longer there.");
    if (this.#sources.size > KEPT_SOURCES) this.#sources.delete([...this.#sources.keys()].find(Boolean)!);
    const source = new Source(owner, bytes);
    source.mapFor(100);
    this.#sources.set(name, source);
    return source;
  }

  #changesIn(from: number, to: number): Range[] {
    return this.#context.edited?.ranges.filter(({ start, end }) => start < to && end > from) ?? [];
  }

  #row(field: Field): Row {
    const { part, path, depth } = field;
    const { role, type, value, count, fault } = part;
    const place = field.placeOf(field.extent);
    const at = fault && { bytes: fault.bytes, start: fault.offset, end: Math.floor(fault.offset) + 1 };
    return {
      ...{ path, depth, role, type: printable(type), count, place },
      label: printable(field.parent ? labelOf(part.key) : this.#context.name),
      value: previewOf(part),
      kind: kindOf(value),
      places: [part, ...part.leadsTo].map((extent) => field.placeOf(extent)),
      hasFault: fault !== undefined,
      fault:
        at && field.failed === field
          ? { message: printable(fault.error.message), place: field.placeOf(at) }
          : undefined,
      isChanged: place.source === "" && this.#changesIn(place.start, place.end).length > 0,
    };
  }
}

/** A pointer is its field's own prefix, or a number that a field nearby has taken as the offset of its target. */
function targetOf(field: Field): Field | undefined {
  const { parent, part } = field;
  if (part.role === "pointer") return parent;
  if (
    !parent?.part.mayPoint ||
    typeof part.key !== "string" ||
    kindOf(part.value) !== "number" ||
    !/off|ofs|pos|ptr|addr|start|pointer/i.test(part.key)
  )
    return undefined;
  const others = Array.from({ length: parent.part.count }, (_, index) => parent.child(index)!);
  return others.find((other) => other !== field && other.target?.start === Number(part.value));
}

export type Question = keyof Answers;
export type Ask = <Name extends Question>(
  name: Name,
  ...args: Parameters<Answers[Name]>
) => Promise<ReturnType<Answers[Name]>>;

export const QUESTIONS = Object.getOwnPropertyNames(Answers.prototype).filter(
  (name) => name !== "constructor",
) as Question[];

export const answer = (answers: Answers, name: Question, args: unknown): unknown => answers[name](args as never);
