// The bytes of a field that has a `size` or a `terminator`, as bytes, as text, or as the stream of a type.

import { bitsOfType, statedNumber } from "../../check/sizes.js";
import { BYTES, NUMBER, type Type, UNKNOWN } from "../../check/types.js";
import { unitOf } from "../../spec/encodings.js";
import {
  type Format,
  formatsOf,
  mayMatchNoCase,
  type ReadField,
  type Region,
  regionFor,
  type TypeSpec,
} from "../../spec/model.js";
import { Callback } from "../expressions/callback.js";
import type { Context, Unit } from "../expressions/context.js";
import { invoke } from "../expressions/js.js";
import { required } from "../expressions/translate.js";
import { bytesLeftBy, lengthOf } from "../expressions/uses.js";
import { isInPlace } from "../layout/streams.js";
import { type Code, call, type Entry, list, object } from "../text/code.js";
import { byteText, stringLiteral } from "../text/literals.js";

const CORE_TEXT: Readonly<Record<string, string>> = {
  "UTF-8": "utf8",
  ASCII: "latin1",
  "ISO-8859-1": "latin1",
  "UTF-16LE": "utf16le",
  "UTF-16BE": "utf16be",
};

const options = (values: Readonly<Record<string, string | false | undefined>>): Code | undefined => {
  const entries = Object.entries(values).filter((entry): entry is Entry & [string, string] => Boolean(entry[1]));
  return entries.length > 0 ? object(entries) : undefined;
};

const noteLoss = ({ plan, type }: Unit) => plan.note(plan.lossy, type.spec);

const statedSize = ({ size }: Region) => (typeof size === "object" ? statedNumber(size) : undefined);

function sizeOf(context: Context, size: NonNullable<Region["size"]>): Code {
  const { imports, plan } = context.unit;
  const left = size === "rest" ? 0n : bytesLeftBy(context, plan.program.typed(size));
  if (left === undefined) return lengthOf(context, plan.program.typed(size as Exclude<typeof size, "rest">), "size");
  return left === 0n ? imports.core("rest") : imports.call("restBut", `${left}`);
}

/** Its bytes before any process: a parser, and a length too if core has one for them. */
function storedBytes(context: Context, region: Region, unit = 1): { parser: Code; length?: Code } {
  const { imports } = context.unit;
  const { size, terminator, include, consume, needsTerminator, pad } = region;
  const isLength = isInPlace({ ...region, process: undefined });
  const ending = {
    terminator: terminator !== undefined && byteText(terminator),
    unit: unit > 1 && `${unit}`,
    include: include && "true",
  };
  if (size !== undefined) {
    const length = sizeOf(context, size);
    if (isLength) return { length, parser: size === "rest" ? length : imports.call("take", length) };
    noteLoss(context.unit);
    return {
      parser: call(imports.runtime("trimmed"), length, options({ ...ending, pad: pad !== undefined && byteText(pad) })),
    };
  }
  const delimiter = unit > 1 ? list(new Array(unit).fill(ending.terminator)) : (ending.terminator as string);
  const length = imports.call("until", delimiter, options({ unit: ending.unit }));
  if (isLength) return { length, parser: length };
  if (needsTerminator && !include && unit === 1) return { parser: imports.call("takeUntil", delimiter) };
  noteLoss(context.unit);
  return {
    parser: call(
      imports.runtime("delimited"),
      options({ ...ending, consume: !consume && "false", orRest: !needsTerminator && "true" }),
    ),
  };
}

/** Reads `inner` from the region's bytes, which are not in place. With no `inner`, it gives them. */
function fromBytes(context: Context, region: Region, unit: number, inner?: Code): Code {
  const { imports, plan } = context.unit;
  const { parser } = storedBytes(context, region, unit);
  if (!region.process) return inner ? imports.call("within", parser, inner) : parser;
  const { path, args } = region.process;
  const isBuiltIn = !plan.program.externals.has(path.join("."));
  const name = isBuiltIn ? imports.runtime(path[0]!) : imports.external(path);
  const within = (process: Code) => imports.call("within", parser, inner ?? imports.core("rest"), process);
  if (args.length === 0) return imports.call("verbatim", within(isBuiltIn ? name : call(name)));
  const callback = new Callback({ ...context, hasMoved: true });
  const wanted = ({ kind }: Type) => (!isBuiltIn ? UNKNOWN : kind === "bytes" ? BYTES : NUMBER);
  const values = args.map((arg) => plan.program.typed(arg));
  const process = invoke(name, ...values.map((value) => required(callback, value, wanted(value.type))));
  if (callback.inputs.length === 0 && !callback.mayFail) return within(process.code);
  const bytes = call(imports.runtime("processed"), parser, callback.computed(process));
  return inner ? imports.call("within", bytes, inner) : bytes;
}

export const bytesIn = (context: Context, region: Region): Code => fromBytes(context, region, 1);

/** Kaitai's JavaScript never refuses text, so neither does this. */
export function textIn(context: Context, stated: Region, { encoding, endsWithZero }: Format & { kind: "text" }): Code {
  const { imports } = context.unit;
  const addsZero = endsWithZero && stated.terminator === undefined;
  const region = addsZero ? { ...stated, terminator: 0 } : stated;
  const unit = addsZero ? unitOf(encoding) : 1;
  const name = CORE_TEXT[encoding];
  const lossy = name !== "latin1" && "true";
  if (lossy) noteLoss(context.unit);
  if (name && isInPlace(region))
    return imports.call(name, storedBytes(context, region, unit).length, options({ lossy }));

  const { terminator, pad, include, process } = region;
  const size = statedSize(region);
  const isPadded = terminator === undefined ? Boolean(pad) : terminator === 0 && !pad && !include;
  if (size && isPadded && !process && (name === "utf8" || name === "latin1")) {
    noteLoss(context.unit);
    return imports.call(
      "paddedText",
      `${size}`,
      options({ encoding: name === "latin1" && '"latin1"', fill: Boolean(pad) && byteText(pad!), lossy }),
    );
  }
  return call(imports.runtime("text"), fromBytes(context, region, unit), stringLiteral(encoding));
}

/** Whether a type always reads to the end of its stream. */
export function readsToEnd(unit: Unit, type: TypeSpec, depth = 0): boolean {
  const last = type.seq.at(-1);
  if (!last || last.condition || depth > 8) return false;
  if (last.repeat) return last.repeat.kind === "eos";
  const isToEnd = (format: Format) => {
    const region = regionFor(last, format);
    const inner = !region && format.kind === "user" && unit.plan.program.targetOf(format, type);
    return inner ? readsToEnd(unit, inner, depth + 1) : region?.size === "rest";
  };
  return !mayMatchNoCase(last) && formatsOf(last).every(isToEnd);
}

/** Runs `inner`, which reads one of these formats, on a region's bytes. It need not use them all. */
export function streamIn(context: Context, field: ReadField, formats: readonly Format[], inner: Code): Code {
  const { unit } = context;
  const { imports, plan } = unit;
  const region = field.region!;
  const size = isInPlace(region) ? statedSize(region) : undefined;
  const fills = (format: Format) => {
    const type = format.kind === "user" && plan.program.targetOf(format, field.owner);
    return (
      format.kind === "bytes" ||
      (type && (readsToEnd(unit, type) || (size !== undefined && bitsOfType(type) === 8 * size)))
    );
  };
  const whole = formats.every(fills)
    ? inner
    : imports.call("allowRest", inner, options({ fill: size !== undefined && "0" }));
  if (!isInPlace(region)) return fromBytes(context, region, 1, whole);
  return region.size === "rest" ? whole : imports.call("sized", storedBytes(context, region).length, whole);
}
