import { isDeepStrictEqual } from "node:util";
import type { Part } from "@bin/core/debug";
import { formatPath, type Key, parsePath } from "../base/path.js";
import { Problem } from "../base/problem.js";
import { counted, typedHex } from "../base/words.js";
import type { Grammar } from "../grammar/core.js";
import { Field } from "../tree/field.js";
import type { Edit } from "../tree/messages.js";
import { kindOf, preview } from "../tree/preview.js";
import { changesBetween } from "./changes.js";
import { Draft } from "./draft.js";
import { fromJson } from "./from-json.js";
import { lengthEdit } from "./lengths.js";
import { missingPath, valueAt, whyFixed } from "./value-path.js";

/** An edit that cannot be made, and the field that is the reason. */
export class Misfit extends Problem {
  constructor(
    readonly path: string,
    message: string,
  ) {
    super(message);
  }
}

function change(root: Part, draft: Draft, { path, json }: Edit): void {
  const keys = parsePath(path);
  const old = valueAt(draft.value, keys);
  if (!old) {
    const field = new Field(root).towards(keys);
    const why = field.depth === keys.length && whyFixed(field);
    throw new Misfit(field.path, why ? `${path} cannot be set. ${why}` : missingPath(draft.value, keys));
  }
  try {
    draft.set(keys, fromJson(json, old.value));
  } catch (error) {
    throw new Misfit(path, `${path}: ${(error as Error).message}`);
  }
}

/** Encodes, and mends each plain length that the user has not set. A note tells of each. */
function written(grammar: Grammar, root: Part, draft: Draft, edits: readonly Edit[], notes: string[]): Uint8Array {
  const decided = edits.map(({ path }) => path);
  for (;;) {
    try {
      return grammar.write(draft.value);
    } catch (thrown) {
      const error = thrown as Error & { path: Key[]; expected: string };
      if (error.name !== "EncodeError" && error.name !== "ParseError") throw error;
      // A field that is new has no old value to show that its text is hex.
      const given = valueAt(draft.value, error.path)?.value;
      const bytes = error.expected === "a Uint8Array" && typeof given === "string" && typedHex(given);
      if (bytes) {
        draft.set(error.path, bytes);
        continue;
      }
      const mend = lengthEdit(draft.value, error);
      if (!mend || decided.includes(mend.path))
        throw new Misfit(formatPath(error.path), `${error.name}: ${error.message}`);
      change(root, draft, mend);
      decided.push(mend.path);
      notes.push(`${mend.path} was set to ${mend.json} to agree`);
    }
  }
}

/** Writes the file with all the edits, and reads that. The notes are what the user would not expect of the result. */
export function applyEdits(grammar: Grammar, root: Part, edits: readonly Edit[]): { root: Part; notes: string[] } {
  if (root.fault) throw new Misfit("", `a file that does not parse cannot be written: ${root.fault.error.message}`);
  const valuesIn = (value: unknown) => edits.map(({ path }) => valueAt(value, parsePath(path))?.value);
  const draft = new Draft(root.value);
  const olds = valuesIn(root.value);
  const notes: string[] = [];
  let givens: unknown[];
  let after: Part;
  try {
    for (const edit of edits) change(root, draft, edit);
    after = grammar.read(written(grammar, root, draft, edits, notes));
    givens = valuesIn(draft.value);
  } finally {
    draft.restore();
  }
  if (after.fault) {
    const { path, message } = after.fault.error;
    throw new Misfit(formatPath(path), `the edited file would not parse: ${message}`);
  }

  for (const [index, read] of valuesIn(after.value).entries()) {
    const [{ path }, old, given] = [edits[index]!, olds[index], givens[index]];
    if (kindOf(given) === "group" || isSame(given, read)) continue;
    // A fraction may only have been rounded.
    if (isSame(read, old) && !(typeof given === "number" && given % 1 !== 0)) {
      throw new Misfit(path, `${path} cannot be set. It is worked out from other fields, and stays ${preview(old)}.`);
    }
    notes.push(`${path} was given ${preview(given)}, and reads back as ${preview(read)}`);
  }
  return { root: after, notes };
}

const isSame = (a: unknown, b: unknown) =>
  a instanceof Uint8Array && b instanceof Uint8Array ? Buffer.compare(a, b) === 0 : isDeepStrictEqual(a, b);

/** A grammar may drop padding, or compress in another way. Undefined if it writes the file back as it was. */
export function lossNote(grammar: Grammar, root: Part): string | undefined {
  if (root.fault) return undefined;
  let same: Uint8Array;
  try {
    same = grammar.write(root.value);
  } catch {
    return "warning: this grammar cannot write the file back unedited, so other bytes may have changed too";
  }
  if (isSame(same, root.bytes)) return undefined;
  const changed = changesBetween(root.bytes, same).reduce((sum, { start, end }) => sum + end - start, 0);
  const growth = same.length - root.bytes.length;
  const effects = [
    ...(changed > 0 ? [`changes ${counted(changed, "byte")}`] : []),
    ...(growth === 0 ? [] : [`makes it ${counted(Math.abs(growth), "byte")} ${growth > 0 ? "longer" : "shorter"}`]),
  ];
  return `warning: even with no edit, writing the file through this grammar ${effects.join(" and ")}: it may drop what it passes over, or compress anew`;
}
