import { camelCase } from "../../spec/members.js";
import type { EnumSpec, Spec, TypeSpec } from "../../spec/model.js";

const KEYWORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export exports extends
  false finally for function if implements import in instanceof interface let module new null package private protected
  public require return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

/** The globals that a module names. */
const GLOBALS = ["BigInt", "Math", "Number", "String", "Uint8Array"];

export const capitalised = (name: string) => name[0]!.toUpperCase() + name.slice(1);

/** Takes the first of the names that is free, or else the last with a number after it. */
export function claim(taken: Set<string>, ...names: string[]): string {
  let name = names.find((each) => !taken.has(each) && !KEYWORDS.has(each));
  for (let count = 2; !name; count++) if (!taken.has(names.at(-1)! + count)) name = names.at(-1)! + count;
  taken.add(name);
  return name;
}

/** What a module exports for a type or an enum. */
export interface Exported {
  readonly type: string;
  /** The grammar, or the table of an enum's numbers. */
  readonly value: string;
}

const outerOf = (item: TypeSpec | EnumSpec) => ("owner" in item ? item.owner : item.outer);

/** Each has its own name if that is free, and otherwise has those of the types around it in front. */
export class Names {
  readonly taken = new Set(GLOBALS);
  readonly #exported = new Map<TypeSpec | EnumSpec, Exported>();

  constructor({ types }: Spec) {
    const depthOf = (type: TypeSpec | undefined): number => (type ? 1 + depthOf(type.outer) : 0);
    const outerFirst = types.toSorted((a, b) => depthOf(a) - depthOf(b));
    for (const item of [...outerFirst, ...outerFirst.flatMap(({ enums }) => [...enums.values()])]) {
      const names = [capitalised(camelCase(item.id))];
      for (let outer = outerOf(item); outer; outer = outer.outer)
        names.push(capitalised(camelCase(outer.id)) + names.at(-1));
      const type = claim(this.taken, ...names);
      const value = type[0]!.toLowerCase() + type.slice(1);
      this.#exported.set(item, {
        type,
        value: "owner" in item ? claim(this.taken, `${value}Codes`) : claim(this.taken, value, `${value}Grammar`),
      });
    }
  }

  of(item: TypeSpec | EnumSpec): Exported {
    return this.#exported.get(item)!;
  }

  readonly #others = new Map<string, string>();

  /** The name of another form of a type's grammar. */
  formOf(type: TypeSpec, suffix: string): string {
    const name = this.of(type).value + suffix;
    return this.#others.get(name) ?? this.#others.set(name, claim(this.taken, name)).get(name)!;
  }
}
