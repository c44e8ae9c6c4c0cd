import { plural, show, showPath } from "../show.js";
import { formatError } from "./format-error.js";
import { type FormatOptions, hexOf, maxLinesOf, offsetDigits, printable } from "./lines.js";
import type { Trace, TraceField } from "./trace.js";

const SHOWN_BYTES = 8;
/** Deeper fields are indented no further. */
const MAX_INDENT = 24;

/** A value in a line. `nested` is for the inside of another. */
function preview(value: unknown, nested = false): string {
  if (typeof value === "bigint") return `${value}n`;
  if (value instanceof Uint8Array) return plural(value.length, "byte");
  if (typeof value !== "object" || value === null || nested) return show(value);
  if (value instanceof Date) return String(value.toJSON());
  const list = Array.isArray(value) || (ArrayBuffer.isView(value) && "slice" in value);
  const entries = list ? [...(value as unknown[]).slice(0, 9).entries()] : Object.entries(value).slice(0, 9);
  const parts = entries.map(([key, item], index) =>
    index === 8 ? "..." : `${list ? "" : `${showPath([key])}: `}${preview(item, true)}`,
  );
  return list ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
}

/** A line, with its text put off until it is known to be shown. */
interface Row {
  readonly start: number;
  readonly end: number;
  readonly depth: number;
  readonly text: () => string;
}

/** A field's own line has the bytes before its first part, such as a length prefix. */
function fieldRow({ key, start, end, complete, value, fields }: TraceField, depth: number): Row {
  const first = fields[0]?.start;
  const note = () =>
    first !== undefined ? "" : complete ? (value === undefined ? "" : ` = ${preview(value)}`) : " (failed)";
  return { start, end: first === undefined ? end : Math.min(first, end), depth, text: () => showPath([key]) + note() };
}

/** The rows in order. It keeps its own stack, since fields may nest as deeply as the call stack allows. */
function* rowsOf(root: TraceField): Generator<Row> {
  const stack = [{ parent: root, index: 0 }];
  while (stack.length > 0) {
    const top = stack.at(-1)!;
    const { parent } = top;
    const depth = stack.length - 1;
    const [before, field] = [parent.fields[top.index - 1], parent.fields[top.index++]];

    // Bytes of the parent that are in no field: items left out, or a separator or checksum.
    const start = Math.max(before?.end ?? (depth === 0 ? 0 : Infinity), parent.start);
    const end = Math.min(field?.start ?? Infinity, parent.end);
    const skipped = typeof before?.key === "number" && typeof field?.key === "number" ? field.key - before.key - 1 : 0;
    if (skipped > 0) yield { start, end, depth, text: () => `... ${plural(skipped, "more item")}` };
    else if (start < end) yield { start, end, depth, text: () => "(unnamed)" };

    if (!field) stack.pop();
    else {
      yield fieldRow(field, depth);
      stack.push({ parent: field, index: 0 });
    }
  }
}

/** A line for each field, with its offset, first bytes and value; then the error, if any. Cuts are made in the middle. */
export function formatTrace(trace: Trace, options: FormatOptions = {}): string {
  const { bytes, fields } = trace;
  const maxLines = maxLinesOf(options);
  const end = trace.ok ? bytes.length : trace.error.offset;
  const root = { key: "value", start: 0, end, complete: trace.ok, value: trace.ok ? trace.value : undefined, fields };
  const rows = trace.ok && fields.length === 0 ? [fieldRow(root, 0)] : [...rowsOf(root)];

  const line = ({ start, end, depth, text }: Row) => {
    const shown = bytes.subarray(start, Math.min(end, start + SHOWN_BYTES));
    const pairs = Array.from(shown, (byte) => hexOf(byte, 2)).join(" ") + (end - start > SHOWN_BYTES ? " .." : "");
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    return `${hexOf(start, offsetDigits(bytes.length))}  ${pairs.padEnd(3 * SHOWN_BYTES + 2)}  ${indent}${printable(text())}`;
  };
  const cut = Math.max(rows.length - maxLines, 0);
  const head = Math.floor((rows.length - cut) / 2);
  return [
    ...rows.slice(0, head).map(line),
    ...(cut > 0 ? [`... ${plural(cut, "more line")}`] : []),
    ...rows.slice(head + cut).map(line),
    ...(trace.ok ? [] : [formatError(trace.error, bytes)]),
  ].join("\n");
}
