import { refuse } from "../base/fault.js";
import { parseTypeName } from "../expression/parser.js";
import { type Defaults, layoutOf } from "./formats.js";
import type { Field, Parameter, ReadField, Reference, Repeat, TypeSpec, Validation } from "./model.js";
import { choiceOf, expressionOf, flagOf, itemsOf, Keys, nameOf, textOf, unexpected } from "./values.js";
import type { Entry, Yaml } from "./yaml.js";

export const camelCase = (id: string) => id.replace(/(?!^)_+(.?)/g, (_, letter: string) => letter.toUpperCase());

const referenceOf = (node: Yaml): Reference => ({ path: textOf(node).split("::"), place: node.place });

function common(keys: Keys, id: string, owner: TypeSpec, place = keys.place) {
  return { id, name: camelCase(id), place, owner, doc: keys.doc(), enum: keys.get("enum", referenceOf) };
}

function repeatOf(keys: Keys): Repeat | undefined {
  const kind = keys.get("repeat", (node) => choiceOf(node, ["eos", "expr", "until"]));
  if (kind === undefined || kind === "eos") return kind && { kind };
  return { kind, expression: keys.need(`repeat-${kind}`, expressionOf, keys.placeOf("repeat")) };
}

function validationOf(node: Yaml, hasEnum: boolean): Validation {
  const equal = (value: Yaml): Validation => ({ kind: "any-of", values: [expressionOf(value)] });
  if (node.kind !== "map") return equal(node);
  const keys = new Keys(node);
  const inEnum = (flag: Yaml): Validation => {
    if (!flagOf(flag)) unexpected(flag, "true");
    return hasEnum ? { kind: "in-enum" } : refuse(flag.place, "`in-enum` needs the field to have an `enum`");
  };
  const anyOf = (list: Yaml): Validation =>
    itemsOf(list).length > 0
      ? { kind: "any-of", values: itemsOf(list).map(expressionOf) }
      : refuse(list.place, "`any-of` is empty");
  const [min, max] = [keys.get("min", expressionOf), keys.get("max", expressionOf)];
  const found = [
    keys.get("eq", equal),
    (min ?? max) && ({ kind: "range", min, max } as const),
    keys.get("any-of", anyOf),
    keys.get("in-enum", inEnum),
    keys.get("expr", (test): Validation => ({ kind: "expr", test: expressionOf(test) })),
  ].filter((each) => each !== undefined);
  keys.refuseOthers();
  return found.length === 1
    ? found[0]!
    : refuse(node.place, "`valid` takes one of eq, min and max, any-of, in-enum or expr");
}

function readField(
  keys: Keys,
  role: ReadField["role"],
  named: ReturnType<typeof common>,
  defaults: Defaults,
): ReadField {
  const field = {
    ...named,
    role,
    condition: keys.get("if", expressionOf),
    pos: role === "position" ? keys.get("pos", expressionOf) : undefined,
    io: role === "position" ? keys.get("io", expressionOf) : undefined,
    repeat: repeatOf(keys),
    ...layoutOf(keys, defaults),
    valid: keys.get("valid", (node) => validationOf(node, named.enum !== undefined)),
    parent: keys.get("parent", expressionOf),
  };
  keys.refuseOthers();
  return field;
}

export function seqFieldOf(node: Yaml, index: number, owner: TypeSpec, defaults: Defaults): ReadField {
  const keys = new Keys(node);
  return readField(keys, "seq", common(keys, keys.get("id", nameOf) ?? `_unnamed${index}`, owner), defaults);
}

export function instanceOf({ key, value: node }: Entry, owner: TypeSpec, defaults: Defaults): Field {
  const keys = new Keys(node);
  const named = common(keys, nameOf(key), owner, key.place);
  const value = keys.get("value", expressionOf);
  if (!value) {
    keys.ignore("id");
    return readField(keys, "position", named, defaults);
  }
  const condition = keys.get("if", expressionOf);
  keys.refuseOthers();
  return { ...named, role: "value", value, condition };
}

export function parameterOf(node: Yaml, owner: TypeSpec): Parameter {
  const keys = new Keys(node);
  const named = common(keys, keys.need("id", nameOf), owner);
  const type = keys.get("type", (name) => parseTypeName(textOf(name), name.place)) ?? {
    path: ["bytes"],
    isList: false,
  };
  keys.refuseOthers();
  return { ...named, role: "parameter", type };
}
