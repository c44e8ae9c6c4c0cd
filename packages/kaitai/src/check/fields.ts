// Checks every expression of every spec against what its key needs.

import { quoted, refuse } from "../base/fault.js";
import type { Expression } from "../expression/syntax.js";
import {
  fieldsOf,
  formatsOf,
  type ReadField,
  type Region,
  type Spec,
  type Switch,
  type TypeSpec,
  type UserFormat,
} from "../spec/model.js";
import { checkBinary } from "./operators.js";
import { isFalse, type Passed, Program } from "./program.js";
import type { Typed } from "./typed.js";
import { BOOLEAN, describe, fitsIn, isAssignable } from "./types.js";

function checkSwitch(program: Program, { on, cases }: Switch<unknown>, owner: TypeSpec, hasIndex: boolean): void {
  const selector = program.check(on, owner, { hasIndex });
  for (const { key } of cases)
    checkBinary("==", selector, program.check(key, owner, { hasIndex }), program.scopeFor(key, owner));
}

function checkArguments(program: Program, format: UserFormat, field: ReadField, passed: Passed): void {
  const args = format.args.map((arg) => program.check(arg, field.owner, { hasIndex: field.repeat !== undefined }));
  const target = program.targetOf(format, field.owner);
  if (!target) return;
  const { params, id } = target;
  if (args.length !== params.length)
    refuse(format.place, `${id} takes ${params.length} argument${params.length === 1 ? "" : "s"}, not ${args.length}`);
  for (const [at, { type }] of args.entries()) {
    const parameter = params[at]!;
    const wanted = program.typeOf(parameter);
    if (!isAssignable(type, wanted))
      refuse(format.place, `${quoted(parameter.id)} of ${id} takes ${describe(wanted)}, not ${describe(type)}`);
    if (type.isOptional) passed.optional.add(parameter);
    if (!fitsIn(type, wanted)) passed.wide.add(parameter);
  }
}

function checkProcess(program: Program, { path, args, place }: NonNullable<Region["process"]>, field: ReadField): void {
  const kinds = args
    .map((arg) => program.check(arg, field.owner, { hasIndex: field.repeat !== undefined }).type.kind)
    .join();
  const name = path.join(".");
  if (name === "zlib" && kinds !== "") refuse(place, "zlib takes no arguments");
  if (name === "xor" && kinds !== "integer" && kinds !== "bytes") refuse(place, "xor takes one integer, or bytes");
  if ((name === "rol" || name === "ror") && kinds !== "integer") refuse(place, `${name} takes one integer`);
  if (!["zlib", "xor", "rol", "ror"].includes(name) && !program.externals.has(name))
    refuse(place, `the process ${quoted(name)} is not built in; write its module, and pass --external ${name}`);
}

/** The test of each item, for any `valid` but `in-enum`. */
export function testOfValid(program: Program, field: ReadField): Typed | undefined {
  const { valid, owner } = field;
  const wanted = {
    item: program.itemTypeOf(field),
    itemName: field.repeat ? undefined : field.id,
    hasIndex: field.repeat !== undefined,
  };
  if (!valid || valid.kind === "in-enum") return undefined;
  if (valid.kind === "expr") return program.check(valid.test, owner, { ...wanted, kind: "boolean" });
  const item: Typed = { op: "item", type: wanted.item };
  const compare = (operator: "==" | "<=" | ">=", to: Expression | undefined) =>
    to ? [checkBinary(operator, item, program.check(to, owner, wanted), program.scopeFor(to, owner))] : [];
  const tests =
    valid.kind === "range"
      ? [...compare(">=", valid.min), ...compare("<=", valid.max)]
      : valid.values.flatMap((value) => compare("==", value));
  const operator = valid.kind === "range" ? "and" : "or";
  return tests.reduce((left, right) => ({ op: "binary", operator, left, right, type: BOOLEAN }));
}

function checkReadField(program: Program, field: ReadField, passed: Passed): void {
  const { owner, repeat, region, format, parent } = field;
  const hasIndex = repeat !== undefined;
  if (field.pos) program.check(field.pos, owner, { kind: "integer" });
  if (field.io) program.check(field.io, owner, { kind: "stream" });
  if (repeat?.kind === "expr") program.check(repeat.expression, owner, { kind: "integer" });
  if (repeat?.kind === "until")
    program.check(repeat.expression, owner, {
      kind: "boolean",
      hasIndex,
      isAfterItem: true,
      item: program.itemTypeOf(field),
    });
  if (typeof region?.size === "object") program.check(region.size, owner, { kind: "integer", hasIndex });
  if (region?.process) checkProcess(program, region.process, field);
  if (format.kind === "switch") checkSwitch(program, format, owner, hasIndex);
  for (const each of formatsOf(field)) if (each.kind === "user") checkArguments(program, each, field, passed);
  if (parent && !isFalse(parent) && program.check(parent, owner).type.kind !== "union")
    program.check(parent, owner, { kind: "user" });
  testOfValid(program, field);
}

function checkType(program: Program, type: TypeSpec, passed: Passed): void {
  for (const member of type.members.values()) program.typeOf(member);
  if (type.orderSwitch) checkSwitch(program, type.orderSwitch, type, false);
  if (type.asText) program.check(type.asText, type, { kind: "string" });
  for (const field of fieldsOf(type)) {
    if (field.condition) program.check(field.condition, type, { kind: "boolean" });
    if (field.role !== "value") checkReadField(program, field, passed);
  }
}

export function checkSpecs(specs: readonly Spec[], externals: ReadonlySet<string>): Program {
  // What is passed to a parameter changes its type, and so the types that were worked out from that.
  for (const passed: Passed = { optional: new Set(), wide: new Set() }; ; ) {
    const known = { optional: new Set(passed.optional), wide: new Set(passed.wide) };
    const program = new Program(specs, externals, known);
    for (const type of program.types) checkType(program, type, passed);
    if (passed.optional.size + passed.wide.size === known.optional.size + known.wide.size) return program;
  }
}
