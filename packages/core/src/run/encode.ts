import { isStackOverflow, limitOf, MAX_DEPTH } from "../engine/limits.js";
import { checkComplete } from "../engine/link.js";
import { type Node, toNode } from "../engine/node.js";
import { Writer } from "../engine/writer.js";
import type { Limits, Parser } from "../parser.js";

export interface EncodeOptions extends Pick<Limits, "maxDepth"> {
  /** Where these bytes will lie in a longer output: for `align`, and so that a `peek` may look past their end. */
  readonly offset?: number | undefined;
}

/** A writer that no call is using, kept for its buffer unless that has grown past this size. */
let spare: Writer | undefined;
const SPARE_SIZE = 1 << 20;

function write(w: Writer, node: Node, value: unknown, open: boolean): boolean {
  if (!w.whole(node, value, open)) return false;
  if (w.claims.length === 0) return true;
  w.broken = w.claims.pop()!;
  w.pos = 0;
  return w.whole(node, value, open) && w.misfit(w.broken.expected, value);
}

/**
 * Writes a value as the bytes that the grammar reads. Length prefixes and checksums are computed; a field that a `ref`
 * names is verified.
 * @throws EncodeError if the value does not fit or would read back as another, or the grammar has a part with no inverse
 */
export function encode<T>(parser: Parser<T>, value: NoInfer<T>, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  const node = toNode("encode", parser);
  checkComplete(node);
  const w = spare ?? new Writer();
  spare = undefined;
  w.pos = 0;
  w.base = limitOf("offset", options?.offset, 0);
  if (w.base === Infinity) throw new RangeError("offset must be a whole number, not Infinity");
  w.maxDepth = limitOf("maxDepth", options?.maxDepth, MAX_DEPTH);

  let written: boolean;
  try {
    written = write(w, node, value, options?.offset !== undefined);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    written = w.misfit("nesting shallow enough for the call stack", value, "limit");
  }
  if (!written) throw w.toError();

  w.fault = undefined;
  if (w.bytes.length <= SPARE_SIZE) spare = w;
  return w.bytes.slice(0, w.pos);
}
