import type { AnyParser } from "@bin/core";

/** Kinds that make no view of the input themselves, and hide no parser. One that is missing here only costs memory. */
const VIEWLESS = new RegExp(
  `^(${[
    "[uif]\\d+(be|le)?|(big)?(u?int(be|le)|[us]leb128|zigzag)|vlq|bitfields|enumeration|constant|offset",
    "skip|align|eof|length|ref|succeed|utf8|ascii|latin1|utf16(be|le)|cstring|codePoint|grapheme",
    "struct|seq|array|many|sepBy|repeatUntil|preceded|terminated|sized|alt|dispatch|when|optional|peek|not|cut",
    "map|refine|label|at",
  ].join("|")})$`,
  "i",
);

/** Whether it is certain that the parser's values hold no view of the input, whose buffers may then be reused. */
export function isViewless(parser: AnyParser): boolean {
  const parts = new Set([parser]);
  for (const part of parts) {
    // A tag of text has that text as its value; a tag of bytes has a view.
    const isText = part.kind === "tag" && "text" in part && typeof part.text === "string";
    if (!isText && !VIEWLESS.test(part.kind)) return false;
    for (const child of part.children) parts.add(child);
  }
  return true;
}
