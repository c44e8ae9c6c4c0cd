// An expression in the places where core takes one: as a length, a condition, a selector or a test.

import { isIntegerLiteral, type Typed } from "../../check/typed.js";
import type { Integer, Type } from "../../check/types.js";
import { streamKind } from "../layout/streams.js";
import { type Code, object } from "../text/code.js";
import { Callback } from "./callback.js";
import { type Context, perhaps } from "./context.js";
import { invoke } from "./js.js";
import { condition, converted, orZero, required } from "./translate.js";

/** A parser of no bytes that gives an expression's value. */
export function parserFor(context: Context, typed: Typed, type: Type): Code {
  const callback = new Callback(context);
  return callback.parser(converted(callback, typed, type));
}

/** Kaitai takes a count below zero for none. */
export function lengthOf(context: Context, typed: Typed, role: "size" | "count" | "position"): Code {
  const { imports } = context.unit;
  const { min, as } = typed.type as Integer;
  const callback = new Callback(context);
  const stated = role === "position" ? required(callback, typed) : orZero(callback, typed).js;
  const isClamped = role === "count" && min < 0n;
  const js = isClamped ? invoke("Math.max", as === "number" ? stated : invoke("Number", stated), "0") : stated;
  const { inputs } = callback;
  if (callback.soleInput(js)) return callback.parser(js);
  const isPlain = !callback.mayFail && callback.takesOnlyNumbers && as === "number";
  if (!isPlain || (inputs.length === 0 && min < 0n)) return callback.computed(js);
  return inputs.length === 0
    ? js.code
    : imports.call("ref", inputs.length === 1 ? inputs[0]!.source : callback.sources, callback.arrow(js));
}

/** For `_io.size - _io.pos - 4`: the 4. */
export function bytesLeftBy(context: Context, typed: Typed): bigint | undefined {
  const { unit, outside } = context;
  const is = (part: Typed, name: string) =>
    part.op === "method" && part.name === name && streamKind(unit.plan, unit.type, unit.isEntry, part.of) === "own";
  if (outside || typed.op !== "binary" || typed.operator !== "-") return undefined;
  if (is(typed.left, "size") && is(typed.right, "pos")) return 0n;
  const before = bytesLeftBy(context, typed.left);
  const { right } = typed;
  return before !== undefined && isIntegerLiteral(right) && right.value >= 0n ? before + right.value : undefined;
}

/** Makes the `when` for a field, once that has been written. */
export function guardOf(context: Context, typed: Typed): (parser: Code) => Code {
  const { imports } = context.unit;
  const callback = new Callback(context);
  const js = condition(callback, typed);
  // A second `when` keeps an instance unread as a getter would, and is plainer and quicker.
  if (callback.hasGetters && typed.op === "binary" && typed.operator === "and") {
    const [outer, inner] = [guardOf(context, typed.left), guardOf(perhaps(context), typed.right)];
    return (parser) => outer(inner(parser));
  }
  const [input, other] = callback.inputs;
  const isRef = input && !other && !callback.mayFail && (input.name !== undefined || input.type === "boolean");
  if (!isRef) return (parser) => imports.call("when", callback.computed(js), parser);
  const field = input.name === undefined ? input.source : imports.call("ref", input.source);
  return (parser) => imports.call("when", field, parser, callback.soleInput(js) ? undefined : callback.arrow(js));
}

const MAY_REJECT = "{ with: [] /* so that a helper may reject the input */ }";

/** The arguments of `refine` or `repeatUntil` for a test of `_`: the function, and the options if it needs any. */
export function testOf(context: Context, typed: Typed, item: string): [test: Code, options: Code | undefined] {
  const callback = new Callback(context, item);
  const js = condition(callback, typed);
  return [
    callback.arrow(js),
    callback.inputs.length > 0 ? object([["with", callback.sources]]) : callback.mayFail ? MAY_REJECT : undefined,
  ];
}
