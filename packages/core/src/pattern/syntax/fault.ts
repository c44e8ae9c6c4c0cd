import { GrammarError } from "../../errors.js";

/** Of a longer line, only this much on each side of the caret is shown. */
const CONTEXT = 500;

/** The error for a malformed pattern: the reason, then the line with a caret under `text[at]`. */
export function fault(text: string, at: number, reason: string): GrammarError {
  const lines = text.slice(0, at).split("\n");
  const before = [...lines.at(-1)!];
  const after = [...text.slice(at).split(/\r?\n/, 1)[0]!];
  const place = `${text.includes("\n") ? `line ${lines.length}, ` : ""}column ${before.length + 1}`;
  const lead = before.slice(-CONTEXT).join("");
  const line = (lead + after.slice(0, CONTEXT).join("")).replace(/(?!\t)[\p{C}\p{Zl}\p{Zp}]/gu, "\ufffd");
  return new GrammarError(`pattern: ${reason} (${place})\n${line}\n${lead.replace(/[^\t]/gu, " ")}^`);
}
