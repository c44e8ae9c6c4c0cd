import { refuse } from "../../base/fault.js";
import { optional, type Type } from "../../check/types.js";
import { type Field, fieldsOf, type Order, type Switch, type ValueField } from "../../spec/model.js";
import { Callback } from "../expressions/callback.js";
import { type Context, SURELY, type Unit, Usage } from "../expressions/context.js";
import { atom, ifPresent, invoke, type Js, ternary } from "../expressions/js.js";
import { condition, translate } from "../expressions/translate.js";
import type { Need } from "../layout/plan.js";
import { type Code, type Entry, object } from "../text/code.js";
import { keyLiteral } from "../text/literals.js";
import { positionInstance, seqField } from "./fields.js";
import { placeFields } from "./order.js";
import { compared } from "./switches.js";

export interface Grammar {
  /** It has yet to be put in a `bitwise`, if it has an order of bits. */
  readonly parser: Code;
  readonly bitOrder: Order | undefined;
  readonly needs: readonly Need[];
}

/** TypeScript would widen a name to `string`, and take an empty list for one of nothing. */
const needsAnnotation = (type: Type): boolean =>
  type.kind === "enum" || type.kind === "list" || (type.kind === "union" && type.options.some(needsAnnotation));

function valueInstance(context: Context, field: ValueField): Code {
  const { plan, imports } = context.unit;
  const callback = new Callback(context);
  const typed = plan.program.typed(field.value);
  const type = plan.program.typeOf(field);
  const value = () => {
    const code = translate(callback, typed);
    if (!field.enum || type.kind !== "enum") return code;
    const nameOf = (js: Js) => callback.helper("nameOf", imports.nameOf(type.spec, "value"), js);
    return typed.type.isOptional ? ifPresent(code, nameOf) : nameOf(code);
  };
  const test = field.condition && plan.program.typed(field.condition);
  const js = test
    ? ternary(condition(callback, test), callback.guardedBy(test, true, value), atom("undefined"))
    : value();
  if (!callback.mayFail && !callback.mayWait && !callback.usesFallible) plan.note(plan.harmless, field);
  if (!callback.mayWait && callback.inputs.every(({ name }) => name !== undefined)) plan.note(plan.prompt, field);
  if (!callback.mayFail && callback.inputs.length === 0) plan.note(plan.constants, field);
  return callback.computed(js, needsAnnotation(optional(type, false)) ? imports.typeText(type) : undefined);
}

function byteOrder(context: Context, choices: Switch<Order>): Code {
  const callback = new Callback(context);
  const undecided = () => invoke(context.unit.imports.core("reject"), '"a value that decides the byte order"');
  const otherwise = choices.otherwise ? atom(`"${choices.otherwise}"`) : undecided();
  const js = compared(callback, choices, (order) => `"${order}"`, otherwise);
  const [own] = context.usage.members.keys();
  if (own) refuse(context.place, "the byte order is needed before any field of its type is read");
  return callback.computed(js);
}

function merged(needs: readonly Need[]): Need[] {
  const byName = new Map<string, Need>();
  for (const need of needs) {
    const known = byName.get(need.name);
    if (known && known.wanted !== need.wanted && typeof need.wanted === "object")
      refuse(
        need.wanted.place,
        `casts of \`_parent\` to two types that both have ${need.wanted.name} cannot be translated`,
      );
    byName.set(need.name, {
      ...need,
      paths: new Set([...(known?.paths ?? []), ...need.paths]),
      isEager: need.isEager || Boolean(known?.isEager),
    });
  }
  return [...byName.values()];
}

export function grammarOf(unit: Unit): Grammar {
  const { type, plan, imports } = unit;
  const contextFor = ({ place }: Pick<Field, "place">, usage: Usage): Context => ({
    unit,
    usage,
    place,
    urgency: SURELY,
    hasMoved: false,
    isForInner: false,
    outside: undefined,
    isAtTarget: false,
  });
  const bitOrder = plan.bits.orderOf(type.seq) ?? (plan.bits.isJoined(type) ? "be" : undefined);
  if (bitOrder && !plan.bits.endsOnByte(type)) plan.note(plan.lossy, type.spec);

  const written = new Map(
    fieldsOf(type).map((field) => {
      const context = contextFor(field, new Usage(field.role === "seq"));
      const parser =
        field.role === "value"
          ? valueInstance(context, field)
          : field.role === "seq"
            ? seqField(context, field, bitOrder)
            : positionInstance(context, field);
      return [field, { parser, usage: context.usage }];
    }),
  );
  const placed = placeFields(unit, (field) => written.get(field)!.usage);
  const entries = placed.map(({ field, wrapper }): Entry => {
    const { parser } = written.get(field)!;
    return [keyLiteral(field.name), wrapper ? imports.call(wrapper, parser) : parser];
  });
  const parser = imports.call("struct", object(entries, true));
  const needs = placed.flatMap(({ field, isEager }) =>
    written.get(field)!.usage.needs.map((need) => ({ ...need, isEager: isEager && need.isEager })),
  );
  if (!type.orderSwitch) return { parser, bitOrder, needs: merged(needs) };

  const context = contextFor(type.orderSwitch.on, new Usage(true));
  const order = byteOrder(context, type.orderSwitch);
  return {
    parser: imports.call("given", object([["$order", order]]), parser),
    bitOrder,
    needs: merged([...needs.filter(({ wanted }) => wanted !== "order"), ...context.usage.needs]),
  };
}
