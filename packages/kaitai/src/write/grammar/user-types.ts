// A field that reads another type, and all that the type's grammar must be given.

import { quoted, refuse } from "../../base/fault.js";
import { isFalse } from "../../check/program.js";
import type { Typed } from "../../check/typed.js";
import { STREAM, UNKNOWN } from "../../check/types.js";
import { type ReadField, regionFor, type TypeSpec, type UserFormat } from "../../spec/model.js";
import { type Context, LATER, lower, PERHAPS, refTo, unsupported } from "../expressions/context.js";
import { anchorIn, asParser, countFromOrigin, sourceOf } from "../expressions/members.js";
import { parserFor } from "../expressions/uses.js";
import { type Anchor, anchorOf } from "../layout/ancestry.js";
import type { Need, Wanted } from "../layout/plan.js";
import { isInPlace, streamKind } from "../layout/streams.js";
import { type Code, call, type Entry, flat, object } from "../text/code.js";
import { keyLiteral, stringLiteral } from "../text/literals.js";

/** What an inner type's anchor is to the field that reads it. Undefined if the field gives it no parent. */
function outerOf({ unit }: Context, { parent, owner }: ReadField, anchor: Anchor): Typed | undefined {
  if (anchor === "root") return { op: "root", type: UNKNOWN };
  if (parent && isFalse(parent)) return undefined;
  let typed: Typed = parent ? unit.plan.program.typed(parent) : { op: "self", type: { kind: "user", spec: owner } };
  for (let up = 1; up < anchor; up++) typed = { op: "parent", of: typed, type: UNKNOWN };
  return typed;
}

/** A parser for something that an inner type needs of a struct around it. Undefined if it has the same name here. */
function supply(
  context: Context,
  field: ReadField,
  need: Pick<Need, "anchor" | "name" | "paths">,
  wanted: Exclude<Wanted, "order" | "origin">,
): Code | undefined {
  const { unit } = context;
  const nothing = unit.imports.call("succeed", "undefined");
  const outer = outerOf(context, field, need.anchor);
  if (!outer) return nothing;
  const stated = anchorOf(outer);
  if (stated === undefined) {
    if (wanted === "struct") return parserFor(context, outer, UNKNOWN);
    if (wanted === "io") return parserFor(context, { op: "stream", of: outer, type: STREAM }, STREAM);
    const of: Typed = { op: "cast", of: outer, type: { kind: "user", spec: wanted.owner } };
    return parserFor(context, { op: "member", of, member: wanted, type: unit.plan.program.typeOf(wanted) }, UNKNOWN);
  }
  const anchor = anchorIn(unit, stated);
  if (anchor === undefined || (anchor === 0 && typeof wanted === "object" && wanted.owner !== unit.type))
    return nothing;
  const source =
    typeof wanted === "object"
      ? { name: refTo(context, anchor, wanted, need.paths) }
      : sourceOf(context, anchor, wanted);
  if (typeof source !== "object" || !("name" in source)) return source;
  if (source.name === need.name) return undefined;
  return typeof wanted === "object" ? asParser(unit, { name: refTo(context, anchor, wanted) }) : asParser(unit, source);
}

function supplies(context: Context, field: ReadField, format: UserFormat, target: TypeSpec): Entry[] {
  const { plan, type, isEntry } = context.unit;
  const isForeign = target.spec !== type.spec;
  const needs = isForeign && !target.outer ? [] : plan.needsOf(target);
  return needs.flatMap((need): Entry[] => {
    const { anchor, wanted } = need;
    if (anchor === 0 && wanted !== "order") return [];
    if (isForeign)
      refuse(
        format.place,
        `${quoted(target.id)} needs the structs around it in ${target.spec.id}, so no other spec can read it`,
      );
    const inner: Context = {
      ...context,
      isForInner: true,
      hasMoved: true,
      urgency: lower(context.urgency, need.isEager ? PERHAPS : LATER),
    };
    if (wanted === "origin") countFromOrigin(inner, isEntry ? "own" : "root");
    if (wanted === "order") refTo(inner, 0, wanted);
    const parser = wanted === "origin" || wanted === "order" ? undefined : supply(inner, field, need, wanted);
    return parser ? [[keyLiteral(need.name), parser]] : [];
  });
}

function argumentsOf(context: Context, field: ReadField, format: UserFormat, target: TypeSpec): Entry[] {
  const { plan, imports } = context.unit;
  const usedPosition = context.outside?.has("$pos") || context.outside?.has("$eof");
  const entries = target.params.flatMap((parameter, at): Entry[] => {
    const typed = plan.program.typed(format.args[at]!);
    const parser = parserFor(context, typed, plan.program.typeOf(parameter));
    // One that has the same name here would do as it is, but for the type of the `ref`s that lead into it.
    const isSame =
      typed.type.kind !== "user" && flat(parser) === flat(imports.call("ref", stringLiteral(parameter.name)));
    return isSame ? [] : [[parameter.name, parser]];
  });
  if (regionFor(field, format) && !usedPosition && (context.outside?.has("$pos") || context.outside?.has("$eof")))
    unsupported(context, "a position in the stream as the argument of a type that has a `size`");
  return entries;
}

function attachments(context: Context, field: ReadField, target: TypeSpec): Entry[] {
  const { plan, imports, type } = context.unit;
  return [...plan.attachmentsOf(target)].map((key): Entry => {
    if (typeof key === "object") return [key.name, imports.call("ref", stringLiteral(key.name))];
    if (key === "_io" || key === "_pos") return [key, key === "_io" ? imports.runtime("io") : imports.core("offset")];
    if (target.spec !== type.spec) return [key, imports.call("succeed", "undefined")];
    const anchor = key === "_root" ? "root" : 1;
    return [key, supply(context, field, { anchor, name: "", paths: new Set() }, "struct")!];
  });
}

export function userType(context: Context, field: ReadField, format: UserFormat): Code {
  const { unit } = context;
  const { plan, imports } = unit;
  const target = plan.program.targetOf(format, field.owner);
  if (!target) {
    const args = format.args.map((arg) => parserFor(context, plan.program.typed(arg), UNKNOWN));
    return args.length > 0 ? call(imports.external(format.path), ...args) : imports.external(format.path);
  }

  const given = [...argumentsOf(context, field, format, target), ...supplies(context, field, format, target)];
  const attached = attachments(context, field, target);
  if (plan.lossy.has(target.spec)) plan.note(plan.lossy, unit.type.spec);
  let parser = unit.grammarOf(target, plan.bits.isInBits(format));
  if (attached.length > 0) parser = call(imports.runtime("attach"), object(attached), parser);
  if (given.length > 0) parser = imports.call("given", object(given), parser);
  if (!plan.countsFromOrigin.has(target)) return parser;

  const region = regionFor(field, format);
  if (region) return isInPlace(region) ? imports.call("origin", parser) : parser;
  const kind = field.io ? streamKind(plan, unit.type, unit.isEntry, plan.program.typed(field.io)) : "own";
  if (kind !== "other") countFromOrigin(context, kind);
  return parser;
}
