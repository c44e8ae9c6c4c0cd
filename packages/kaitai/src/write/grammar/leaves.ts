// Numbers, bits and enums.

import { typeOfNumber } from "../../check/scope.js";
import { type Integer, isWithin, spanOf, type Type } from "../../check/types.js";
import type { Format, Order, ReadField } from "../../spec/model.js";
import { type Context, refTo } from "../expressions/context.js";
import { hasWideCodes } from "../expressions/conversions.js";
import { type Code, call } from "../text/code.js";

type Leaf = Format & { kind: "number" | "bits" };

function numberOf(context: Context, format: Leaf, hasEnum: boolean, around: Order | undefined): Code {
  const { imports } = context.unit;
  if (format.kind === "bits") {
    const isFlag = format.width === 1 && !hasEnum;
    if (isFlag && format.order === around) return imports.core("flag");
    const bits =
      format.order === around
        ? imports.call("bits", `${format.width}`)
        : imports.call("orderedBits", `${format.width}`, format.order === "le" ? '"lsb"' : '"msb"');
    return isFlag ? imports.call("map", bits, "(bit) => bit === 1", "Number") : bits;
  }
  const name = (format.letter === "s" ? "i" : format.letter) + 8 * format.size;
  if (format.order !== "switch") return imports.core(format.size === 1 ? name : name + format.order);
  refTo(context, 0, "order");
  return context.unit.ordered(name);
}

/** Whether core's `enumeration` can spell each of the enum's numbers with this format. */
function isPlainEnum({ spec }: Type & { kind: "enum" }, format: Leaf): boolean {
  const code = typeOfNumber(format, true) as Integer;
  const fits = [...spec.members.values()].every((member) => isWithin(spanOf(member.code), code));
  return fits && spec.members.size > 0 && format.order !== "switch" && (code.as === "bigint") === hasWideCodes(spec);
}

/** Whether the field's parser refuses a number that has no name by itself. */
export function checksEnum({ unit }: Context, field: ReadField): boolean {
  const { format } = field;
  const type = unit.plan.program.itemTypeOf(field);
  return (
    field.valid?.kind === "in-enum" &&
    type.kind === "enum" &&
    (format.kind === "number" || format.kind === "bits") &&
    isPlainEnum(type, format)
  );
}

/** `around` is the order of the `bitwise` that it is in. */
export function leaf(context: Context, field: ReadField, format: Leaf, around: Order | undefined): Code {
  const { imports, plan } = context.unit;
  const type = plan.program.itemTypeOf(field);
  const number = numberOf(context, format, type.kind === "enum", around);
  if (format.kind === "number" && format.letter === "f") plan.note(plan.lossy, field.owner.spec);
  if (type.kind !== "enum") return number;
  const codes = imports.nameOf(type.spec, "value");
  const convert = (typeOfNumber(format, true) as Integer).as === "bigint" ? "BigInt" : "Number";
  if (!isPlainEnum(type, format)) return call(imports.runtime("named"), number, codes, convert);
  const names = imports.call("enumeration", number, codes);
  return checksEnum(context, field) ? names : imports.call("alt", names, number);
}
