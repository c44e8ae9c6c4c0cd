import { isStackOverflow, limitOf, MAX_DEPTH } from "../engine/limits.js";
import { checkComplete } from "../engine/link.js";
import { toNode } from "../engine/node.js";
import { Writer } from "../engine/writer.js";
import type { Limits, Parser } from "../parser.js";

export interface EncodeOptions extends Pick<Limits, "maxDepth"> {
  /** Where these bytes will lie in the whole output, for `align`. Default 0. */
  readonly offset?: number | undefined;
}

/** A writer that no call is using, kept for its buffer unless that has grown past this size. */
let spare: Writer | undefined;
const SPARE_SIZE = 1 << 20;

/**
 * Writes a value as the bytes that the grammar reads. Length prefixes and checksums are computed; a field that a `ref`
 * names is verified.
 * @throws EncodeError if the value does not fit, or the grammar has a part with no inverse
 */
export function encode<T>(parser: Parser<T>, value: NoInfer<T>, options?: EncodeOptions): Uint8Array<ArrayBuffer> {
  const node = toNode("encode", parser);
  checkComplete(node);
  const w = spare ?? new Writer();
  spare = undefined;
  w.pos = 0;
  w.base = limitOf("offset", options?.offset, 0);
  w.maxDepth = limitOf("maxDepth", options?.maxDepth, MAX_DEPTH);

  let written: boolean;
  try {
    written = w.whole(node, value);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    written = w.misfit("nesting shallow enough for the call stack", value, "limit");
  }
  if (!written) throw w.toError();

  w.fault = undefined;
  if (w.bytes.length <= SPARE_SIZE) spare = w;
  return w.bytes.slice(0, w.pos);
}
