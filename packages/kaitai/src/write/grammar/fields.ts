// The parser of one field, from its format outwards: the region, `valid`, `repeat`, `pos` and `if`.

import { refuse, shorten } from "../../base/fault.js";
import { testOfValid } from "../../check/fields.js";
import { bitsOfItem, statedNumber } from "../../check/sizes.js";
import { isIntegerLiteral } from "../../check/typed.js";
import { isWithin, spanOf } from "../../check/types.js";
import type { Expression } from "../../expression/syntax.js";
import { type Format, formatsOf, type Order, type ReadField, regionFor, type Validation } from "../../spec/model.js";
import { Callback } from "../expressions/callback.js";
import { type Context, EARLIER, perhaps, unsupported } from "../expressions/context.js";
import { countFromOrigin } from "../expressions/members.js";
import { required } from "../expressions/translate.js";
import { guardOf, lengthOf, testOf } from "../expressions/uses.js";
import { streamKind } from "../layout/streams.js";
import { type Code, call, list, object } from "../text/code.js";
import { contentsText, stringLiteral } from "../text/literals.js";
import { checksEnum, leaf } from "./leaves.js";
import { bytesIn, streamIn, textIn } from "./regions.js";
import { select } from "./switches.js";
import { userType } from "./user-types.js";

export const bitwise = ({ unit }: Pick<Context, "unit">, parser: Code, order: Order | undefined) =>
  unit.imports.call("bitwise", parser, order === "le" ? object([["order", '"lsb"']]) : undefined);

/** Writes a part that is read in another stream, with a `given` around it for what it uses of this one. */
function elsewhere(context: Context, write: (inside: Context) => Code): Code {
  if (context.outside) return write(context);
  const outside = new Map<string, Code>();
  const parser = write({ ...context, outside });
  return outside.size > 0 ? context.unit.imports.call("given", object([...outside]), parser) : parser;
}

function formatOf(context: Context, field: ReadField, format: Format, order: Order | undefined): Code {
  const { imports } = context.unit;
  const region = regionFor(field, format);
  switch (format.kind) {
    case "contents":
      return format.bytes.length > 0
        ? imports.call("tag", list(contentsText(format.bytes)))
        : imports.call("take", "0");
    case "bytes":
      return bytesIn(context, region!);
    case "text":
      return textIn(context, region!, format);
    case "user":
      if (!region) return userType(context, field, format);
      return elsewhere(context, (inside) => streamIn(context, field, [format], userType(inside, field, format)));
    default:
      return leaf(context, field, format, order);
  }
}

function itemOf(context: Context, field: ReadField, order: Order | undefined): Code {
  const { imports, plan } = context.unit;
  const { format } = field;
  const formats = formatsOf(field);
  if (formats.some((each) => each.kind === "user" && (plan.bits.orderOfFormat(each, field) ?? order) !== order))
    refuse(field.place, "big-endian and little-endian bits cannot share a byte");
  if (format.kind !== "switch") return formatOf(context, field, format, order);
  if (
    formats.some(({ kind }) => kind === "user") &&
    formats.every((each) => each.kind !== "text" && regionFor(field, each))
  ) {
    const caseOf = (inside: Context, choice: Format) =>
      choice.kind === "user" ? userType(perhaps(inside), field, choice) : imports.core("rest");
    const choose = (inside: Context) => select(inside, format, (choice) => caseOf(inside, choice));
    return elsewhere(context, (inside) => streamIn(context, field, formats, choose(inside)));
  }
  return select(context, format, (choice) => {
    const parser = formatOf(perhaps(context), field, choice, order);
    return plan.bits.hasBits([field]) && !plan.bits.isInBits(choice) ? imports.call("bytewise", parser) : parser;
  });
}

function wordsFor(valid: Validation): string {
  const text = (expression: Expression) => expression.text.trim().replace(/\s+/g, " ");
  if (valid.kind === "in-enum") return "a number that the enum names";
  if (valid.kind === "expr") return `a value for which ${text(valid.test)}`;
  if (valid.kind === "any-of") return valid.values.map(text).join(" or ");
  return [valid.min && `at least ${text(valid.min)}`, valid.max && `at most ${text(valid.max)}`]
    .filter(Boolean)
    .join(" and ");
}

function validated(context: Context, field: ReadField, parser: Code): Code {
  const { imports, plan } = context.unit;
  const { valid, format } = field;
  if (!valid || checksEnum(context, field)) return parser;
  const expected = stringLiteral(shorten(wordsFor(valid)));
  const typed = testOfValid(plan.program, field);
  if (!typed) return imports.call("refine", parser, '(value) => typeof value === "string"', expected);
  if (
    valid.kind === "any-of" &&
    typed.op === "binary" &&
    isIntegerLiteral(typed.right) &&
    format.kind === "number" &&
    format.order !== "switch"
  ) {
    const { type } = typed.left;
    if (type.kind === "integer" && isWithin(spanOf(typed.right.value), type))
      return imports.call("constant", parser, required(new Callback(context), typed.right, type).code);
  }
  const [test, options] = testOf({ ...context, hasMoved: true }, typed, "value");
  return imports.call("refine", parser, test, expected, options);
}

function repeated(context: Context, field: ReadField, order: Order | undefined): Code {
  const { imports, plan } = context.unit;
  const { repeat } = field;
  const { usage } = context;
  const item = (inside: Context) => validated(inside, field, itemOf(inside, field, order));
  if (!repeat) return item(context);
  const count =
    repeat.kind === "expr" ? lengthOf(context, plan.program.typed(repeat.expression), "count") : imports.core("rest");
  const isCircular = usage.members.has(field);

  function listOf(list: ReadField | undefined, wrap = (parser: Code) => parser): Code {
    const inside = { ...perhaps(context), hasMoved: true, list };
    const parser = wrap(item(inside));
    if (repeat?.kind !== "until") return imports.call("array", parser, count);
    return imports.call("repeatUntil", parser, ...testOf(inside, plan.program.typed(repeat.expression), "item"));
  }

  const plain = listOf(field);
  // If a type inside looks at the earlier items, they must have the field's own name.
  const isSeenInside = !isCircular && Boolean(usage.members.get(field));
  if (!isSeenInside && !usage.usesEarlierItems) return plain;
  const name = isSeenInside ? field.name : EARLIER;
  const growing = listOf(isSeenInside ? undefined : field, (parser) =>
    call(imports.runtime("addedTo"), stringLiteral(name), parser),
  );
  if (isSeenInside) for (const members of [usage.members, usage.direct]) members.delete(field);
  return imports.call("given", object([[name, imports.runtime("newList")]]), growing);
}

function guarded(context: Context, { condition }: ReadField, write: (context: Context) => Code): Code {
  return condition
    ? guardOf(context, context.unit.plan.program.typed(condition))(write(perhaps(context)))
    : write(context);
}

/** Whether `bitwise` reads it as it is, when it starts on a whole byte. */
function isShortAndFixed({ format, region }: ReadField): boolean {
  if (format.kind === "contents") return format.bytes.length > 0 && format.bytes.length <= 256;
  const isPlain =
    format.kind === "bytes" && region!.terminator === undefined && region!.pad === undefined && !region!.process;
  const size = isPlain && typeof region!.size === "object" ? statedNumber(region!.size) : undefined;
  return format.kind === "number" || (size !== undefined && size > 0 && size <= 256);
}

/** `order` is that of the `bitwise` around the struct, if it has one. */
export function seqField(context: Context, field: ReadField, order: Order | undefined): Code {
  const { imports, plan, type } = context.unit;
  const parser = guarded(context, field, (inside) => repeated(inside, field, order));
  if (!order) return parser;
  if (!plan.bits.hasBits([field])) {
    if (!plan.bits.startsOnByte(field)) plan.note(plan.lossy, type.spec);
    return plan.bits.startsOnByte(field) && isShortAndFixed(field) ? parser : imports.call("bytewise", parser);
  }
  const next = type.seq[type.seq.indexOf(field) + 1];
  const endsByte =
    field.format.kind === "bits" &&
    next &&
    next.format.kind !== "bits" &&
    plan.bits.hasBits([next]) &&
    !plan.bits.startsOnByte(next);
  if (endsByte) plan.note(plan.lossy, type.spec);
  return endsByte ? bitwise(context, parser, order) : parser;
}

export function positionInstance(context: Context, field: ReadField): Code {
  const { imports, plan, type, isEntry } = context.unit;
  const { pos, io } = field;
  if (!pos && !formatsOf(field).every((format) => bitsOfItem(field, format) === 0))
    unsupported(context, "an instance with no `pos`, which reads from wherever the stream happens to be,");
  const pointer = (inside: Context) => {
    const position = pos ? lengthOf(inside, plan.program.typed(pos), "position") : "0";
    const order = plan.bits.orderOf([field]);
    const target = repeated({ ...inside, isAtTarget: !inside.outside }, field, order);
    return imports.call("at", position, plan.bits.hasBits([field]) ? bitwise(context, target, order) : target);
  };
  return guarded(context, field, (inside) => {
    const kind = io ? streamKind(plan, type, isEntry, plan.program.typed(io)) : "own";
    if (kind !== "other") {
      countFromOrigin(context, kind);
      return kind === "own" ? pointer(inside) : elsewhere(inside, pointer);
    }
    return elsewhere(inside, (within) => {
      const callback = new Callback(within);
      const js = required(callback, plan.program.typed(io!));
      const bytes = callback.soleInput(js)?.name === undefined ? callback.computed(js) : callback.parser(js);
      const whole = imports.call("terminated", pointer(within), imports.call("skip", imports.core("rest")));
      return imports.call("within", bytes, whole);
    });
  });
}
