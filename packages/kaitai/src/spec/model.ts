// A spec as it is written, before any name in it is looked up.

import type { Place } from "../base/fault.js";
import type { Expression, TypeName } from "../expression/syntax.js";
import type { Doc } from "./values.js";

export type Order = "le" | "be";

/** One `.ksy` file. */
export interface Spec {
  readonly id: string;
  readonly file: string;
  readonly title: string | undefined;
  readonly license: string | undefined;
  readonly allowsOpaqueTypes: boolean;
  readonly importNames: readonly { readonly name: string; readonly place: Place }[];
  readonly imports: Spec[];
  /** The top-level type comes first. */
  readonly types: TypeSpec[];
}

export interface Switch<Case> {
  readonly on: Expression;
  readonly cases: readonly { readonly key: Expression; readonly choice: Case }[];
  readonly otherwise: Case | undefined;
}

export interface TypeSpec {
  readonly id: string;
  readonly place: Place;
  readonly spec: Spec;
  /** The type whose `types` has this one. */
  readonly outer: TypeSpec | undefined;
  readonly doc: Doc;
  readonly orderSwitch: Switch<Order> | undefined;
  readonly asText: Expression | undefined;
  readonly params: Parameter[];
  readonly seq: ReadField[];
  readonly instances: (ReadField | ValueField)[];
  readonly members: Map<string, Member>;
  readonly types: Map<string, TypeSpec>;
  readonly enums: Map<string, EnumSpec>;
}

export interface EnumSpec {
  readonly id: string;
  readonly owner: TypeSpec;
  readonly members: ReadonlyMap<string, { readonly code: bigint; readonly isHex: boolean; readonly doc: Doc }>;
}

export interface Reference {
  readonly path: readonly string[];
  readonly place: Place;
}

interface Named {
  readonly id: string;
  /** The id in camelCase. */
  readonly name: string;
  readonly place: Place;
  readonly owner: TypeSpec;
  readonly doc: Doc;
  readonly enum: Reference | undefined;
}

export interface Parameter extends Named {
  readonly role: "parameter";
  readonly type: TypeName;
}

export interface ValueField extends Named {
  readonly role: "value";
  readonly condition: Expression | undefined;
  readonly value: Expression;
}

/** A field of `seq`, or an instance that has a position. */
export interface ReadField extends Named {
  readonly role: "seq" | "position";
  readonly condition: Expression | undefined;
  readonly pos: Expression | undefined;
  readonly io: Expression | undefined;
  readonly repeat: Repeat | undefined;
  readonly format: Format | (Switch<Format> & { readonly kind: "switch" });
  readonly region: Region | undefined;
  readonly valid: Validation | undefined;
  readonly parent: Expression | undefined;
}

export type Field = ReadField | ValueField;
export type Member = Field | Parameter;

export type Repeat = { readonly kind: "eos" } | { readonly kind: "expr" | "until"; readonly expression: Expression };

export interface UserFormat extends Reference {
  readonly kind: "user";
  readonly args: readonly Expression[];
}

export type Format =
  | {
      readonly kind: "number";
      readonly letter: "u" | "s" | "f";
      readonly size: number;
      readonly order: Order | "switch";
    }
  | { readonly kind: "bits"; readonly width: number; readonly order: Order }
  | { readonly kind: "contents"; readonly bytes: Uint8Array }
  | { readonly kind: "bytes" }
  | { readonly kind: "text"; readonly encoding: string; readonly endsWithZero: boolean }
  | UserFormat;

/** Which bytes a field has, and what is done to them before its type reads them. */
export interface Region {
  readonly size: Expression | "rest" | undefined;
  readonly terminator: number | undefined;
  readonly include: boolean;
  readonly consume: boolean;
  readonly needsTerminator: boolean;
  readonly pad: number | undefined;
  readonly process: (Reference & { readonly args: readonly Expression[] }) | undefined;
}

export type Validation =
  | { readonly kind: "any-of"; readonly values: readonly Expression[] }
  | { readonly kind: "range"; readonly min: Expression | undefined; readonly max: Expression | undefined }
  | { readonly kind: "in-enum" }
  | { readonly kind: "expr"; readonly test: Expression };

export const rootOf = (type: TypeSpec) => type.spec.types[0]!;

export const fieldsOf = (type: TypeSpec): Field[] => [...type.seq, ...type.instances];

/** The formats that a field may have. A switch over a region gives the bytes if no case matches. */
export function formatsOf({ format }: ReadField): Format[] {
  if (format.kind !== "switch") return [format];
  return [...format.cases.map(({ choice }) => choice), ...(format.otherwise ? [format.otherwise] : [])];
}

export const mayMatchNoCase = ({ format }: ReadField) => format.kind === "switch" && !format.otherwise;

/** A field that reads a user's type. */
export interface Use {
  readonly field: ReadField;
  readonly format: UserFormat;
}

export const usesIn = (type: TypeSpec): Use[] =>
  fieldsOf(type)
    .filter((field) => field.role !== "value")
    .flatMap((field) => formatsOf(field).flatMap((format) => (format.kind === "user" ? { field, format } : [])));

/** The bytes that one of a field's formats is held to. In a switch, a number pays no heed to the field's `size`. */
export function regionFor({ region }: ReadField, format: Format): Region | undefined {
  if (format.kind === "text") return region;
  const isBounded = region?.size !== undefined || region?.terminator !== undefined;
  return isBounded && (format.kind === "bytes" || format.kind === "user") ? region : undefined;
}
