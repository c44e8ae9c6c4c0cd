// The fields, structs and streams that an expression names.

import type { Typed, TypedAs } from "../../check/typed.js";
import { optional, optionsOf, STREAM, type Type } from "../../check/types.js";
import { fieldsOf, type Member, type TypeSpec } from "../../spec/model.js";
import { type Anchor, anchorOf, hasOwnStream, isReadBefore, reaches, sharesStream } from "../layout/ancestry.js";
import type { Attachment } from "../layout/plan.js";
import { streamKind } from "../layout/streams.js";
import { type Code, call, type Entry, object } from "../text/code.js";
import { keyLiteral, stringLiteral } from "../text/literals.js";
import type { Callback } from "./callback.js";
import { type Context, EARLIER, LATER, refTo, type Unit, unsupported } from "./context.js";
import { infix, invoke, type Js, suffixed } from "./js.js";

/** In the outermost struct, `_root` is the struct itself, and there is no `_parent`. */
export const anchorIn = ({ isEntry }: Unit, anchor: Anchor) =>
  !isEntry || anchor === 0 ? anchor : anchor === "root" ? 0 : undefined;

export const isLazy = ({ plan }: Unit, member: Member) =>
  member.role === "position" || (member.role === "value" && !plan.harmless.has(member));

export const mayWaitFor = (unit: Unit, member: Member) => isLazy(unit, member) && !unit.plan.prompt.has(member);

const wishOf = (member: Member) => member.name.replace(/^_/, "");

/** A member of a struct that is being read, and the fields inside it that a dotted name can lead to. */
export function pathOf(unit: Unit, typed: TypedAs<"member">): { anchor: Anchor; members: Member[] } | undefined {
  const { of, member } = typed;
  const anchor = anchorOf(of);
  if (anchor !== undefined) return { anchor, members: [member] };
  if (
    of.op !== "member" ||
    of.type.isOptional ||
    of.type.kind !== "user" ||
    member.role === "parameter" ||
    isLazy(unit, member)
  )
    return undefined;
  const path = pathOf(unit, of);
  return path && { anchor: path.anchor, members: [...path.members, member] };
}

export function nearMember(callback: Callback, stated: Anchor, [first, ...deeper]: readonly Member[]): Js {
  const { context } = callback;
  const { unit } = context;
  const member = first!;
  const anchor = anchorIn(unit, stated);
  const typeOf = (each: Member) => unit.plan.program.typeOf(each);
  const textOf = (each: Member) => unit.imports.typeText(typeOf(each));
  const path = deeper.map(({ name }) => `.${name}`).join("");
  if (anchor === undefined || (anchor === 0 && member.owner !== unit.type))
    return suffixed(callback.checked(`present<${textOf(member)}>`, "undefined", '"_parent"'), path);

  if (anchor === 0 && member === context.list) {
    context.usage.usesEarlierItems = true;
    return callback.input({ name: EARLIER }, wishOf(member), unit.imports.typeText(optional(typeOf(member), false)));
  }

  const ancestry = anchor === 0 ? undefined : unit.plan.ancestry(unit.type, anchor);
  const mayLack = ancestry !== undefined && !reaches(ancestry, member);
  const isUnread = ancestry !== undefined && !isReadBefore(ancestry, member);
  const isInstance = member.role === "value" || member.role === "position";
  const isAtHand = !isInstance || (ancestry ? unit.plan.constants.has(member) : !mayWaitFor(unit, member));
  if (isUnread || !isAtHand) callback.mayWait = true;
  if (isLazy(unit, member)) callback.usesFallible = true;

  const mayNotBeUsed = callback.isConditional && isLazy(unit, member);
  if (!mayLack && !mayNotBeUsed && !(isUnread && context.usage.isSeq)) {
    const last = deeper.at(-1) ?? member;
    return callback.input({ name: refTo(context, anchor, member, [path]) + path }, wishOf(last), textOf(last));
  }
  const name = refTo(context, anchor, member);
  const type = unit.imports.typeText(mayLack ? optional(typeOf(member)) : typeOf(member));
  const js = mayNotBeUsed || isUnread ? callback.getter(name, type) : callback.input({ name }, wishOf(member), type);
  const found =
    mayLack && !typeOf(member).isOptional ? callback.checked("present", js, stringLiteral(`_parent.${member.id}`)) : js;
  return suffixed(found, path);
}

/** The bytes of the type's own stream, or something else about it, as a parser or as a name. */
function ofOwnStream(context: Context, key: string, parser: Code): { name: string } | Code {
  if (!context.outside) return parser;
  context.outside.set(key, parser);
  return { name: key };
}

export function countFromOrigin(context: Context, kind: "own" | "root"): void {
  const { plan, type } = context.unit;
  if (kind === "own") plan.note(plan.countsFromOrigin, type);
  else refTo(context, "root", "origin", []);
}

/** Gives a struct that is being read as an object, with all that may be asked of a finished one. */
function structInReading(context: Context): Code {
  const { imports, plan, type } = context.unit;
  const later: Context = { ...context, urgency: LATER };
  const getters = call(
    imports.runtime("fields"),
    ...fieldsOf(type).map((field) => stringLiteral(refTo(later, 0, field))),
  );
  const entries = [...plan.attachmentsOf(type)].map((key): Entry => {
    if (key === "_pos") return unsupported(context, "the position in the stream of a struct that is still being read");
    if (typeof key === "object") return [key.name, imports.call("ref", stringLiteral(refTo(context, 0, key)))];
    if (key === "_io") return [key, asParser(context.unit, sourceOf(context, 0, "io"))];
    const anchor = key === "_root" ? "root" : 1;
    if (anchorIn(context.unit, anchor) === 0) unsupported(context, "`_root` of `_root`");
    return [key, asParser(context.unit, sourceOf(context, anchor, "struct"))];
  });
  return entries.length > 0 ? call(imports.runtime("attach"), object(entries), getters) : getters;
}

/** A struct that is being read, or the bytes of its stream. */
export function sourceOf(context: Context, stated: Anchor, wanted: "io" | "struct"): { name: string } | Code {
  const { imports, plan, type } = context.unit;
  const anchor = anchorIn(context.unit, stated);
  if (anchor === undefined) return imports.call("succeed", "undefined");
  if (anchor !== 0) return { name: refTo(context, anchor, wanted) };
  if (wanted === "struct") return structInReading(context);
  countFromOrigin(context, "own");
  plan.note(plan.lossy, type.spec);
  return ofOwnStream(context, "$io", imports.runtime("io"));
}

export const asParser = ({ imports }: Unit, source: { name: string } | Code): Code =>
  typeof source === "object" && "name" in source ? imports.call("ref", stringLiteral(source.name)) : source;

export function nearStruct(callback: Callback, anchor: Anchor, wanted: "io" | "struct", type: Type): Js {
  const { context } = callback;
  const { plan, imports, type: owner, isEntry } = context.unit;
  const wish = wanted === "io" ? "bytes" : anchor === "root" ? anchor : anchor === 0 ? "self" : "parent";
  const mayLack = typeof anchor === "number" && anchor > 0 && (isEntry || plan.ancestry(owner, anchor).isBroken);
  callback.mayWait = true;
  const js = callback.input(sourceOf(context, anchor, wanted), wish, imports.typeText(optional(type, mayLack)));
  return mayLack ? callback.checked("present", js, '"_parent"') : js;
}

function typesOf({ type: owner }: Unit, type: Type): readonly TypeSpec[] {
  const options = optionsOf(type);
  return options.length === 0
    ? owner.spec.types
    : options.flatMap((option) => (option.kind === "user" ? option.spec : []));
}

/** Something of a finished struct that is not among its properties. */
export function attachment(callback: Callback, of: Js, ofType: Type, key: Attachment, type: Type): Js {
  const { unit } = callback.base;
  const { plan } = unit;
  for (const each of typesOf(unit, ofType)) {
    if (key === "_pos" && !plan.program.usesOf(each).every(hasOwnStream))
      unsupported(callback.base, "the position in the stream of another struct that has no `size`");
    if (key === "_io" || key === "_pos") plan.note(plan.countsFromOrigin, each);
    plan.note(plan.attachmentsOf(each), key);
    plan.note(plan.lossy, unit.type.spec);
  }
  return callback.checked(
    `attached<${unit.imports.typeText(type)}>`,
    of,
    stringLiteral(typeof key === "object" ? keyLiteral(key.name) : key),
  );
}

/** `size`, `pos` or `eof`. Undefined if the stream is not one that the parser is in. */
export function ofNearStream(callback: Callback, stream: Typed, name: string): Js | undefined {
  const { context } = callback;
  const { plan, type, isEntry, imports } = context.unit;
  const kind = streamKind(plan, type, isEntry, stream);
  if (kind === "other" || (kind === "root" && name !== "size" && !sharesStream(plan.ancestry(type, "root"))))
    return undefined;
  if (name !== "eof") countFromOrigin(context, kind);
  if (name !== "pos") plan.note(plan.lossy, type.spec);
  if (name !== "pos") callback.mayWait = true;
  if (name !== "size" && !context.isAtTarget) context.usage.usesPosition = true;
  const parser = imports.core(name === "size" ? "originSize" : name === "pos" ? "offset" : "atEnd");
  const js = callback.input(ofOwnStream(context, `$${name}`, parser), name, name === "eof" ? "boolean" : "number");
  // A byte counts as read once any of its bits is.
  return name === "pos" && (plan.bits.hasBits(type.seq) || plan.bits.isJoined(type)) ? invoke("Math.ceil", js) : js;
}

/** The same for the stream of a finished struct, which stays where its `seq` ended. */
export function ofFarStream(callback: Callback, of: Js, ofType: Type, name: string): Js {
  const pos = attachment(callback, of, ofType, "_pos", { kind: "float" });
  return name === "pos" ? pos : infix(pos, ">=", suffixed(attachment(callback, of, ofType, "_io", STREAM), ".length"));
}
