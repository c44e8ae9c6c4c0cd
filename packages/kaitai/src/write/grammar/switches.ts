import { isIntegerLiteral, type Typed } from "../../check/typed.js";
import { BOOLEAN, isWithin, SAFE, spanOf } from "../../check/types.js";
import type { Switch } from "../../spec/model.js";
import { Callback } from "../expressions/callback.js";
import type { Context } from "../expressions/context.js";
import { atom, infix, type Js, ternary } from "../expressions/js.js";
import { condition, required, translate } from "../expressions/translate.js";
import { type Code, type Entry, object } from "../text/code.js";
import { integerText, keyLiteral, stringLiteral } from "../text/literals.js";

/** A case's key in `select`, and a form of it that tells it from any other. Undefined if it must be compared. */
function keyFor(on: Typed, key: Typed): { text: string; value: unknown } | undefined {
  if (on.type.kind === "bytes") {
    if (key.op !== "list" || on.type.isOptional || !key.parts.every(isIntegerLiteral)) return undefined;
    const hex = key.parts.map(({ value }) => value.toString(16).padStart(2, "0")).join("");
    return { text: stringLiteral(hex), value: hex };
  }
  if (key.op !== "literal" || key.type.kind !== on.type.kind || key.type.kind === "float") return undefined;
  const { value, isHex } = key;
  if (typeof value === "bigint")
    return { value, text: value >= 0n && value <= SAFE.max ? integerText(value, isHex) : `"${value}"` };
  // Core would take the one for a range, and JavaScript the other for the object's prototype.
  return /\.\.|^__proto__$/.test(String(value)) ? undefined : { value, text: keyLiteral(String(value)) };
}

/** The result for the first case that matches, by comparing each. */
export function compared<Case>(
  callback: Callback,
  { on, cases }: Switch<Case>,
  resultOf: (choice: Case, at: number) => string,
  otherwise: Js,
): Js {
  const { program } = callback.base.unit.plan;
  function from(at: number): Js {
    if (at === cases.length) return otherwise;
    const { key, choice } = cases[at]!;
    const [left, right] = [program.typed(on), program.typed(key)];
    const test: Typed = { op: "binary", operator: "==", left, right, type: BOOLEAN };
    const others = () => callback.guardedBy(test, false, () => from(at + 1));
    return ternary(condition(callback, test), atom(resultOf(choice, at)), others());
  }
  return from(0);
}

export function select<Case>(context: Context, choices: Switch<Case>, parserOf: (choice: Case) => Code): Code {
  const { imports, plan } = context.unit;
  const on = plan.program.typed(choices.on);
  const canMatch = (key: Typed) =>
    on.type.kind !== "integer" || !isIntegerLiteral(key) || isWithin(spanOf(key.value), on.type);
  const cases = choices.cases.filter(({ key }) => canMatch(plan.program.typed(key)));
  const otherwise = () => (choices.otherwise ? parserOf(choices.otherwise) : imports.call("succeed", "undefined"));
  if (cases.length === 0) return otherwise();

  const callback = new Callback(context);
  const keys = cases.map(({ key }) => keyFor(on, plan.program.typed(key)));
  if (keys.includes(undefined)) {
    const selector = callback.computed(compared(callback, { ...choices, cases }, (_, at) => `${at + 1}`, atom("0")));
    const entries = cases.map(({ choice }, at): Entry => [`${at + 1}`, parserOf(choice)]);
    return imports.call("select", selector, object(entries, true), otherwise());
  }
  const js = on.type.kind === "bytes" ? callback.helper("toHex", required(callback, on)) : translate(callback, on);
  // Core refuses a key that the field's own parser rules out, as a `valid` may.
  const isRef =
    callback.soleInput(js)?.name !== undefined && !(on.op === "member" && "valid" in on.member && on.member.valid);
  const selector = isRef
    ? callback.parser(js)
    : callback.computed(on.type.isOptional && on.type.kind !== "bytes" ? infix(js, "??", atom("Number.NaN")) : js);
  const firsts = new Map<unknown, Entry>();
  for (const [at, { choice }] of cases.entries()) {
    const { value, text } = keys[at]!;
    if (!firsts.has(value)) firsts.set(value, [text, parserOf(choice)]);
  }
  return imports.call("select", selector, object([...firsts.values()], firsts.size > 2), otherwise());
}
