import { quoted } from "../base/fault.js";
import { encodingCalled } from "../spec/encodings.js";
import type { Scope } from "./scope.js";
import type { Typed } from "./typed.js";
import { BOOLEAN, BYTE, COUNT, describe, integer, NUMBER, OFFSET, STRING, type Type } from "./types.js";

/** The type of a method's result, and the numbers of integers that it takes. */
type Signature = readonly [result: Type, ...counts: number[]];

function methodsOf(type: Type): Readonly<Record<string, Signature>> {
  const ends = (item: Type) => ({ first: [item], last: [item] }) as const;
  const extremes = (item: Type) => ({ min: [item], max: [item] }) as const;
  switch (type.kind) {
    case "integer":
      return { to_s: [STRING] };
    case "float":
      return { to_i: [NUMBER] };
    case "boolean":
      return { to_i: [integer({ min: 0n, max: 1n })] };
    case "enum":
      return { to_i: [type.code.as === "either" ? { ...type.code, as: "bigint" } : type.code] };
    case "string":
      return { length: [COUNT], reverse: [STRING], substring: [STRING, 2], to_i: [NUMBER, 0, 1] };
    case "bytes":
      return { length: [OFFSET], size: [OFFSET], ...ends(BYTE), ...extremes(BYTE) };
    case "list": {
      const isOrdered = ["integer", "float", "string"].includes(type.item.kind) && !type.item.isOptional;
      return { size: [COUNT], ...ends(type.item), ...(isOrdered && extremes(type.item)) };
    }
    case "stream":
      return { size: [OFFSET], pos: [OFFSET], eof: [BOOLEAN] };
    default:
      return {};
  }
}

export function checkMethod(of: Typed, name: string, args: readonly Typed[], scope: Scope): Typed {
  if (of.type.kind === "bytes" && name === "to_s") {
    const [encoding, other] = args;
    if (other || encoding?.op !== "literal" || encoding.type.kind !== "string")
      scope.fail('`to_s` on bytes takes the name of an encoding in quotes, as in to_s("UTF-8")');
    const value = encodingCalled(String(encoding.value), scope.place);
    return { op: "method", name, of, args: [{ ...encoding, value }], type: STRING };
  }
  const methods = methodsOf(of.type);
  if (!Object.hasOwn(methods, name)) {
    const advice = of.type.kind === "union" ? "; say which it has with .as<type>" : "";
    scope.fail(`there is no ${quoted(name)} in ${describe(of.type)}${advice}`);
  }
  const [type, ...stated] = methods[name]!;
  const counts = stated.length > 0 ? stated : [0];
  if (!counts.includes(args.length) || args.some((arg) => arg.type.kind !== "integer"))
    scope.fail(`\`${name}\` takes ${counts.join(" or ")} integer argument${counts.at(-1) === 1 ? "" : "s"}`);
  return { op: "method", name, of, args, type };
}
