import { isWithin, optional, SAFE, type Type } from "../../check/types.js";
import type { EnumSpec } from "../../spec/model.js";
import { stringLiteral } from "../text/literals.js";
import { asBigint, asNumber } from "./arithmetic.js";
import type { Callback } from "./callback.js";
import { atom, ifPresent, infix, invoke, type Js, suffixed, ternary } from "./js.js";

/** Whether the table of an enum holds bigints. */
export const hasWideCodes = ({ members }: EnumSpec) =>
  [...members.values()].some(({ code }) => !isWithin({ min: code, max: code }, SAFE));

/** A property that every value of a type has. */
function keyOf(type: Type): string | undefined {
  if (type.kind === "user") return [...type.spec.seq, ...type.spec.instances][0]?.name;
  return { string: "charAt", bytes: "subarray", stream: "subarray", list: "push", float: "toFixed" }[
    type.kind as string
  ];
}

const textOf = ({ base }: Callback, type: Type) => base.unit.imports.typeText(optional(type, false));

/** A value that may have several types, as the one that a cast names. */
export function narrowed(callback: Callback, js: Js, to: Type, key = keyOf(to)): Js {
  if (to.kind === "integer") return callback.checked(to.as === "number" ? "exact" : "wide", js);
  const type = textOf(callback, to);
  return key ? callback.checked(`cast<${type}>`, js, stringLiteral(key)) : atom(`(${js.code} as unknown as ${type})`);
}

function convertPresent(callback: Callback, js: Js, from: Type, to: Type): Js {
  if (to.kind === "union") return js;
  if (from.kind === "union" || (from.kind === "user" && to.kind === "user" && from.spec !== to.spec))
    return narrowed(callback, js, to);
  if (from.kind === "integer" && to.kind === "float") return from.as === "number" ? js : invoke("Number", js);
  if (from.kind === "integer" && to.kind === "integer") {
    if (to.as !== "number") return to.as === "bigint" ? asBigint({ js, type: from }) : js;
    return isWithin(from, to) || isWithin(SAFE, to)
      ? asNumber(callback, { js, type: from })
      : callback.checked("exact", js, `${to.max.toString(2).length}`);
  }
  if (from.kind === "enum" && to.kind === "enum") {
    if (from.code.as === to.code.as || to.code.as === "either" || js.code.startsWith('"')) return js;
    const isName = infix(atom(`typeof ${js.code}`), "===", atom('"string"'));
    return ternary(isName, js, convertPresent(callback, js, from.code, to.code));
  }
  if (from.kind === "list" && to.kind === "list" && js.code !== "[]") {
    const item = convert(callback, atom("item"), from.item, to.item);
    if (item.code !== "item") return suffixed(js, `.map((item) => ${item.code})`);
  }
  return js;
}

/** The same value, held as another type holds it. One that is missing stays so. */
export function convert(callback: Callback, js: Js, from: Type, to: Type): Js {
  const key = from.kind === "union" && from.isOptional && keyOf(to);
  if (key) return callback.checked(`castIfPresent<${textOf(callback, to)}>`, js, stringLiteral(key));
  const converted = convertPresent(callback, js, from, to);
  if (converted === js || !from.isOptional) return converted;
  return ifPresent(js, (present) => (from.kind === "union" ? converted : convertPresent(callback, present, from, to)));
}
