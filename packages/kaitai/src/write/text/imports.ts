import type { Type } from "../../check/types.js";
import { camelCase } from "../../spec/members.js";
import type { EnumSpec, Spec, TypeSpec } from "../../spec/model.js";
import { type Code, call, filled } from "./code.js";
import { stringLiteral } from "./literals.js";
import { capitalised, claim, type Names } from "./names.js";

const CORE = "@bin/core";
const RUNTIME = "@bin/kaitai/runtime";

/** The names that one module uses. Those of its spec come first, so it is an import that gives way. */
export class Imports {
  readonly #modules = new Map<string, Map<string, string>>([
    [CORE, new Map()],
    [RUNTIME, new Map()],
  ]);
  readonly #taken: Set<string>;

  constructor(
    readonly spec: Spec,
    readonly namesOf: (spec: Spec) => Names,
  ) {
    this.#taken = new Set(namesOf(spec).taken);
  }

  /** A name for something that the module declares for itself. */
  local(name: string): string {
    return claim(this.#taken, name);
  }

  #import(module: string, name: string, prefix: string): string {
    const names = this.#modules.get(module) ?? this.#modules.set(module, new Map()).get(module)!;
    if (!names.has(name)) {
      const alias = (/^[A-Z]/.test(name) ? capitalised(prefix) : prefix) + capitalised(name);
      names.set(name, claim(this.#taken, name, alias));
    }
    return names.get(name)!;
  }

  core(name: string): string {
    return this.#import(CORE, name, "core");
  }

  runtime(name: string): string {
    return this.#import(RUNTIME, name, "runtime");
  }

  /** A call of one of core's combinators. */
  call(name: string, ...args: (Code | undefined)[]): Code {
    return call(this.core(name), ...args);
  }

  /** What a module of the user's own exports, for an opaque type or a process. */
  external(path: readonly string[]): string {
    return this.#import(`./${path.join("/")}.js`, camelCase(path.at(-1)!), "external");
  }

  from(spec: Spec, name: string): string {
    return spec === this.spec ? name : this.#import(`./${spec.id}.js`, name, camelCase(spec.id));
  }

  nameOf(item: TypeSpec | EnumSpec, part: "type" | "value"): string {
    const { spec } = "owner" in item ? item.owner : item;
    return this.from(spec, this.namesOf(spec).of(item)[part]);
  }

  #optionsOf(type: Type): string[] {
    switch (type.kind) {
      case "integer":
        return type.as === "either" ? ["number", "bigint"] : [type.as];
      case "enum":
        return [this.nameOf(type.spec, "type"), ...this.#optionsOf(type.code)];
      case "user":
        return [this.nameOf(type.spec, "type")];
      case "list": {
        const item = this.typeText(type.item);
        return [item.includes("|") ? `(${item})[]` : `${item}[]`];
      }
      case "union":
        return type.options.length > 0 ? type.options.flatMap((option) => this.#optionsOf(option)) : ["unknown"];
      default:
        return [
          type.kind === "float" ? "number" : type.kind === "bytes" || type.kind === "stream" ? "Uint8Array" : type.kind,
        ];
    }
  }

  typeText(type: Type): string {
    const options = [...new Set(this.#optionsOf(type))];
    return [...options, ...(type.isOptional && options[0] !== "unknown" ? ["undefined"] : [])].join(" | ");
  }

  /** The statements, for the names that `text` uses. */
  statementsFor(text: string): string {
    const used = new Set(
      text
        .replace(/\/\*\*[\s\S]*?\*\/|"(?:[^"\\]|\\.)*"|\.\w+|[\w$]+:(?= )/g, (part) => (part.endsWith(":") ? "" : " "))
        .match(/[\w$]+/g),
    );
    const statementFor = ([module, names]: [string, Map<string, string>]) => {
      const sorted = [...names]
        .filter(([, local]) => used.has(local))
        .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
      const items = sorted.map(
        ([name, local]) => (/^[A-Z]/.test(name) ? "type " : "") + (name === local ? name : `${name} as ${local}`),
      );
      if (items.length === 0) return "";
      const line = `import { ${items.join(", ")} } from ${stringLiteral(module)};\n`;
      return line.length <= 120 ? line : `import {\n  ${filled(items, "  ")}\n} from ${stringLiteral(module)};\n`;
    };
    return [...this.#modules].map(statementFor).join("");
  }
}
