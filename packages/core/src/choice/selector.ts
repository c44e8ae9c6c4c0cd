// What `select` and `when` choose by: an earlier field, or something else that has no bytes of its own.

import { DEFERRED } from "../engine/base/traits.js";
import { isWorkedOut } from "../engine/no-bytes.js";
import type { Node } from "../engine/node.js";
import { MISS } from "../engine/reading/cursor.js";
import { lookUp, solutionOf } from "../engine/reading/scope.js";
import { impliedValue } from "../engine/writing/read-back.js";
import { isUnsolved } from "../engine/writing/unknown.js";
import type { Writer } from "../engine/writing/writer.js";

export const mayBeRef = (node: Node) =>
  node.minSize === 0 && (node.refs.length > 0 || (node.traits & DEFERRED) !== 0 || isWorkedOut(node));

/** `impliedValue`, with no reader for a plain `ref`. */
export function selectorValue(w: Writer, selector: Node): unknown {
  const { refTo } = selector.facts;
  if (refTo === undefined) return impliedValue(w, selector);
  const field = lookUp(w.scope, refTo);
  return isUnsolved(field) ? MISS : solutionOf(field);
}
