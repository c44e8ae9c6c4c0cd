import { printable } from "@bin/app-kit/text";
import { type Fault, formatError } from "@bin/core/debug";
import { labelOf } from "../base/path.js";
import { counted, digitsFor, offsetText } from "../base/words.js";
import type { Field } from "../tree/field.js";
import { isList, kindOf, previewOf } from "../tree/preview.js";
import { bytesCell, line, type Piece, type Screen } from "./line.js";

/** How many items show at each end of a long list. One that was asked for by its path shows more. */
const ENDS = { first: 8, last: 2, asked: 500 };

/** The column of bytes has shown it. */
const HEX_PREVIEW = /^([\d,]+ bytes?): [^"].*/;

/** Prints the fields from `top` down, and gathers the faults that it meets. */
export class TreePrinter {
  readonly faults: Fault[] = [];
  readonly #digits: number;
  readonly #columns: number;
  readonly #shown = new Map<string, string>();

  constructor(
    readonly top: Field,
    readonly depth: number,
    readonly screen: Screen,
  ) {
    this.#digits = digitsFor(top.chain[0]!.part.bytes.length);
    this.#columns = screen.width >= 100 ? 25 : screen.width >= 70 ? 17 : screen.width >= 48 ? 11 : 8;
  }

  *lines(): Generator<string> {
    const { top } = this;
    if (top.parent || top.isLeaf || this.depth === 0) yield* this.#field(top, 0, 0);
    else yield* this.#children(top, 0, 1);
  }

  *#field(field: Field, indent: number, level: number): Generator<string> {
    const { part, extent, signature } = field;
    const twin = signature && this.#shown.get(signature);
    const isOpen = level < this.depth && twin === undefined;
    if (signature && isOpen) this.#shown.set(signature, field.path || "the top");
    const isGroup = isOpen && !field.isLeaf;
    const hasFailed = part.fault && (!isOpen || field.failed === field);
    if (hasFailed) this.faults.push(field.failed.part.fault!);

    const kind = kindOf(part.value);
    const label = level > 0 ? labelOf(part.key) : field.path || "value";
    const value = isGroup && kind === "group" ? "" : previewOf(part).replace(HEX_PREVIEW, "$1");
    const decoded = part.leadsTo.findLast(({ bytes }) => bytes !== part.bytes);
    const isForTargets = field.parent?.part.mayPoint && part.end === field.parent.part.end;
    const notes = [
      isGroup && isList(part.value) && counted(part.value.length, "item"),
      part.role === "padding" && `${counted(Math.floor(part.end - part.start), "byte")} passed over`,
      part.role === "padding" && isForTargets && "but for what pointers read there",
      field.target && "by pointer",
      decoded && `decodes to ${counted(decoded.bytes.length, "byte")}`,
      twin && `as at ${printable(twin)}`,
    ].filter(Boolean);
    const place = field.placeOf(extent);
    yield this.#line(
      indent,
      `${place.source ? "+" : " "}${offsetText(place.start, this.#digits)}`,
      isGroup ? "" : bytesCell(extent.bytes, place, this.#columns),
      [
        [printable(label), part.role === "field" ? "plain" : "faint"],
        [notes.length > 0 ? ` (${notes.join(", ")})` : "", "faint"],
        [value && " = ", "faint"],
        [value, kind === "number" || kind === "text" ? kind : "plain"],
        [hasFailed ? "  failed" : "", "fault"],
      ],
    );
    if (isOpen) yield* this.#children(field, indent + 1, level + 1);
  }

  *#children(parent: Field, indent: number, level: number): Generator<string> {
    const { count } = parent.part;
    const isItem = (index: number) => typeof parent.child(index)?.part.key === "number";
    let first = parent === this.top && parent.parent ? ENDS.asked : ENDS.first;
    let last = count - ENDS.last;
    for (let index = 0; index < count && !isItem(index); index++) first++;
    for (let index = count - 1; index >= first && !isItem(index); index--) last--;
    for (let index = 0; index < count; index++) {
      if (index === first && last - first > 2) {
        yield this.#line(indent, "", "", [[`… ${counted(last - first, "more item")}`, "faint"]]);
        index = last;
      }
      yield* this.#field(parent.child(index)!, indent, level);
    }
  }

  #line(indent: number, offset: string, bytes: string, pieces: readonly Piece[]): string {
    const margin = `${offset.padEnd(this.#digits + 3)} ${bytes.padEnd(this.#columns)}  `;
    const most = Math.max((this.screen.width - margin.length) / 2, 0);
    return line([[margin, "faint"], [" ".repeat(Math.min(2 * indent, most))], ...pieces], this.screen);
  }
}

/** The message over the bytes that it is about, which may be decoded ones. */
export function faultText({ error, bytes, offset }: Fault, file: Uint8Array): string {
  const { name, kind, message } = error;
  const [first, ...dump] = formatError({ name, kind, message, offset: Math.floor(offset) } as never, bytes).split("\n");
  return [first, ...(bytes === file ? [] : ["In the decoded bytes:"]), ...dump, ""].join("\n");
}
