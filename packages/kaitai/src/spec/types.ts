import { quoted, refuse } from "../base/fault.js";
import { MAX_FIELDS, MAX_TYPES } from "../base/limits.js";
import { type Defaults, encodingOf, switchOf } from "./formats.js";
import { instanceOf, parameterOf, seqFieldOf } from "./members.js";
import type { EnumSpec, Member, Spec, TypeSpec } from "./model.js";
import {
  choiceOf,
  type Doc,
  entriesOf,
  expressionOf,
  flagOf,
  integerOf,
  itemsOf,
  Keys,
  nameOf,
  textOf,
  unexpected,
} from "./values.js";
import { type Entry, readYaml, type Yaml } from "./yaml.js";

/** The newest version of the language that is understood, and the oldest that has `ks-version`. */
const [OLDEST, NEWEST] = [6, 11];

const NO_META: Yaml = { kind: "map", place: { file: "", line: 1, column: 1 }, entries: [] };

const orderOf = (node: Yaml) => choiceOf(node, ["le", "be"]);

function checkVersion(node: Yaml): void {
  if (node.kind === "text" && !node.isQuoted && node.text === "0.10")
    refuse(node.place, "YAML reads 0.10 as 0.1; put it in quotes");
  const [, major, minor] =
    /^(0|[1-9]\d*)\.(0|[1-9]\d*)(\.\d+)?$/.exec(textOf(node)) ?? unexpected(node, "a version such as 0.10");
  if (major !== "0" || Number(minor) < OLDEST || Number(minor) > NEWEST)
    unexpected(node, `a version of Kaitai Struct from 0.${OLDEST} to 0.${NEWEST}`);
}

function enumOf({ key, value }: Entry, owner: TypeSpec): EnumSpec {
  const members = new Map<string, { code: bigint; isHex: boolean; doc: Doc }>();
  const codes = new Set<bigint>();
  for (const member of entriesOf(value)) {
    const keys = member.value.kind === "map" ? new Keys(member.value) : undefined;
    const name = keys ? keys.need("id", nameOf) : nameOf(member.value);
    const code = integerOf(member.key);
    if (members.has(name)) refuse(member.value.place, `the enum has the name ${quoted(name)} twice`);
    if (codes.has(code)) refuse(member.key.place, `the enum has the number ${code} twice`);
    codes.add(code);
    members.set(name, {
      code,
      isHex: /^0[xb]/i.test(member.key.text),
      doc: keys?.doc() ?? { text: "", references: [] },
    });
    keys?.refuseOthers();
  }
  return { id: nameOf(key), owner, members };
}

function addMembers(type: TypeSpec, members: readonly Member[]): void {
  if (members.length > MAX_FIELDS) refuse(type.place, `this type has more than ${MAX_FIELDS} fields`);
  const byName = new Map<string, Member>();
  for (const member of members) {
    const other = byName.get(member.name);
    if (other?.id === member.id)
      refuse(member.place, `${quoted(member.id)} is already defined on line ${other.place.line}`);
    if (other) refuse(member.place, `${quoted(member.id)} and ${quoted(other.id)} would both be called ${member.name}`);
    byName.set(member.name, member);
    type.members.set(member.id, member);
  }
}

type Setting = Pick<TypeSpec, "id" | "place" | "spec" | "outer">;

function typeOf(keys: Keys, meta: Keys, setting: Setting, inherited: Defaults): TypeSpec {
  const order = meta.get("endian", (node) => (node.kind === "map" ? switchOf(node, orderOf) : orderOf(node)));
  const orderSwitch = typeof order === "object" ? order : undefined;
  const defaults: Defaults = {
    order: typeof order === "object" ? "switch" : (order ?? inherited.order),
    bitOrder: meta.get("bit-endian", orderOf) ?? inherited.bitOrder,
    encoding: meta.get("encoding", encodingOf) ?? inherited.encoding,
  };
  meta.get("ks-version", checkVersion);
  meta.ignore("id", "title", "application", "file-extension", "xref", "tags", "license", "imports");
  meta.ignore("ks-debug", "ks-opaque-types", "ks-zero-copy-substream");
  meta.refuseOthers();

  const type: TypeSpec = {
    ...setting,
    doc: keys.doc(),
    orderSwitch,
    asText: keys.get("to-string", expressionOf),
    params: [],
    seq: [],
    instances: [],
    members: new Map(),
    types: new Map(),
    enums: new Map(),
  };
  if (setting.spec.types.push(type) > MAX_TYPES) refuse(type.place, `the spec has more than ${MAX_TYPES} types`);
  for (const node of keys.get("params", itemsOf) ?? []) type.params.push(parameterOf(node, type));
  for (const node of keys.get("seq", itemsOf) ?? []) type.seq.push(seqFieldOf(node, type.seq.length, type, defaults));
  for (const entry of keys.get("instances", entriesOf) ?? []) type.instances.push(instanceOf(entry, type, defaults));
  addMembers(type, [...type.params, ...type.seq, ...type.instances]);
  for (const entry of keys.get("enums", entriesOf) ?? []) type.enums.set(nameOf(entry.key), enumOf(entry, type));
  for (const { key, value } of keys.get("types", entriesOf) ?? []) {
    const inner = new Keys(value);
    const innerMeta = new Keys(inner.get("meta", (node) => node) ?? NO_META);
    const id = nameOf(key);
    type.types.set(id, typeOf(inner, innerMeta, { id, place: key.place, spec: type.spec, outer: type }, defaults));
  }
  keys.refuseOthers();
  return type;
}

/** Reads one file's text. Its `imports` are still empty. */
export function specOf(text: string, file: string): Spec {
  const keys = new Keys(readYaml(text, file));
  const meta = keys.need("meta", (node) => new Keys(node));
  const note = (node: Yaml) => (node.kind === "text" ? node.text : undefined);
  const spec: Spec = {
    id: meta.need("id", nameOf),
    file,
    title: meta.get("title", note),
    license: meta.get("license", note),
    allowsOpaqueTypes: meta.get("ks-opaque-types", flagOf) ?? false,
    importNames: (meta.get("imports", itemsOf) ?? []).map((node) => ({ name: textOf(node), place: node.place })),
    imports: [],
    types: [],
  };
  const setting = { id: spec.id, place: keys.place, spec, outer: undefined };
  typeOf(keys, meta, setting, { order: undefined, bitOrder: "be", encoding: undefined });
  return spec;
}
