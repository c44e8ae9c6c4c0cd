import { basename } from "node:path";
import { refuse } from "../base/fault.js";
import { MAX_NESTING } from "../base/limits.js";
import type { Program } from "../check/program.js";
import { type Spec, type TypeSpec, usesIn } from "../spec/model.js";
import { enumDeclaration, interfaceDeclaration } from "./declarations.js";
import type { Unit } from "./expressions/context.js";
import { bitwise } from "./grammar/fields.js";
import { readsToEnd } from "./grammar/regions.js";
import { type Grammar, grammarOf } from "./grammar/structs.js";
import { Plan } from "./layout/plan.js";
import { type Code, object, print } from "./text/code.js";
import { Imports } from "./text/imports.js";
import { docComment, stringLiteral } from "./text/literals.js";

/** A spec and all that it imports, at any remove. */
function withImports(spec: Spec): Set<Spec> {
  const specs = new Set([spec]);
  for (const { imports } of specs) for (const each of imports) specs.add(each);
  return specs;
}

/** Each type comes after those that it reads, unless they read it too. */
function innerFirst(program: Program, spec: Spec): TypeSpec[] {
  const [seen, order] = [new Set<TypeSpec>(), [] as TypeSpec[]];
  function visit(type: TypeSpec, depth: number): void {
    if (type.spec !== spec || seen.has(type)) return;
    if (depth > MAX_NESTING) refuse(type.place, `types read one another more than ${MAX_NESTING} deep`);
    seen.add(type);
    for (const { format } of usesIn(type)) {
      const target = program.targetOf(format, type);
      if (target) visit(target, depth + 1);
    }
    order.push(type);
  }
  for (const type of spec.types) visit(type, 0);
  return order;
}

/** Writes one spec's module, as far as the plan is known. */
class ModuleWriter {
  readonly imports: Imports;
  readonly #declared = new Set<string>();
  readonly #ordered = new Map<string, string>();

  constructor(
    readonly plan: Plan,
    readonly spec: Spec,
  ) {
    this.imports = new Imports(spec, plan.namesOf);
  }

  /** Whether the top-level type is another grammar inside itself, where it has a `_root` or a `_parent`. */
  #hasInnerForm(type: TypeSpec): boolean {
    return !type.outer && this.plan.needsOf(type).some(({ anchor }) => anchor !== 0);
  }

  #nameOf(type: TypeSpec, isInner: boolean, isJoined: boolean): string {
    const suffix = (isInner && this.#hasInnerForm(type) ? "Inner" : "") + (isJoined ? "Bits" : "");
    const names = this.plan.namesOf(type.spec);
    return suffix ? names.formOf(type, suffix) : names.of(type).value;
  }

  #unit(type: TypeSpec, isEntry: boolean): Unit {
    const { plan, imports, spec } = this;
    return {
      plan,
      imports,
      type,
      isEntry,
      grammarOf: (target, isJoined) => {
        const name = imports.from(target.spec, this.#nameOf(target, target.spec === spec, isJoined));
        const isReady = target.spec === spec ? this.#declared.has(name) : !withImports(target.spec).has(spec);
        return isReady ? name : imports.call("lazy", `() => ${name}`);
      },
      ordered: (name) => this.#ordered.get(name) ?? this.#ordered.set(name, imports.local(name)).get(name)!,
    };
  }

  #constant(name: string, type: string, parser: Code): string {
    this.#declared.add(name);
    const head = `export const ${name}: ${type} = `;
    return `${head}${print(parser, head.length - head.lastIndexOf("\n") - 1)};\n`;
  }

  #grammar(unit: Unit, { parser, bitOrder, needs }: Grammar): string {
    const { type, isEntry } = unit;
    const { imports, plan } = this;
    const refs = needs.flatMap(({ name, paths }) => [...paths].map((path) => stringLiteral(name + path))).sort();
    const parts = [imports.nameOf(type, "type"), ...(refs.length > 0 ? [refs.join(" | ")] : [])];
    const isLong = parts.join().length > 70;
    const annotation = `${imports.core("Parser")}<${isLong ? `\n  ${parts[0]},\n${refs.map((ref) => `  | ${ref}\n`).join("")}` : parts.join(", ")}>`;
    const params = type.params.map(
      (each) => `- \`${each.name}\`: \`${imports.typeText(plan.program.typeOf(each))}\`. ${each.doc.text.trim()}`,
    );
    const doc = docComment({
      text: params.length > 0 ? ["Its parameters, which `given` supplies:", ...params].join("\n") : "",
      references: [],
    });
    const name = this.#nameOf(type, !isEntry, false);
    if (!plan.bits.isJoined(type))
      return doc + this.#constant(name, annotation, bitOrder ? bitwise({ unit }, parser, bitOrder) : parser);
    const bits = this.#nameOf(type, !isEntry, true);
    const bare = `/** For use inside \`bitwise\`, where it may start and end at any bit. */\n${this.#constant(bits, annotation, parser)}`;
    return `${bare}\n${doc}${this.#constant(name, annotation, bitwise({ unit }, bits, bitOrder))}`;
  }

  #type(type: TypeSpec): string[] {
    const { plan } = this;
    const parts = [interfaceDeclaration(plan.program, this.imports, type)];
    if (type.outer || plan.program.usesOf(type).length > 0) {
      const unit = this.#unit(type, false);
      const grammar = grammarOf(unit);
      plan.setNeeds(type, grammar.needs);
      if (type.outer || this.#hasInnerForm(type)) parts.push(this.#grammar(unit, grammar));
    }
    if (type.outer) return parts;
    const unit = this.#unit(type, true);
    const grammar = grammarOf(unit);
    if (grammar.needs.some(({ wanted }) => wanted === "order"))
      refuse(type.place, "a type whose byte order is calculated is read outside the type that calculates it");
    return [...parts, this.#grammar(unit, grammar)];
  }

  #wholeFile(): string {
    const { imports, plan, spec } = this;
    const root = spec.types[0]!;
    const name = imports.nameOf(root, "value");
    // Pointers that stay inside a region do not count.
    const hasPointers =
      plan.countsFromOrigin.has(root) &&
      [...withImports(spec)].some(({ types }) =>
        types.some(({ instances }) => instances.some((field) => "pos" in field && field.pos)),
      );
    let parser: Code = name;
    if (!readsToEnd(this.#unit(root, true), root))
      parser = hasPointers
        ? imports.call("terminated", name, imports.call("skip", imports.core("rest")))
        : imports.call("allowRest", name);
    if (plan.lossy.has(spec) && !hasPointers) parser = imports.call("verbatim", parser);
    return `/** The whole file. */\nexport default ${print(parser, 15)};\n`;
  }

  write(order: readonly TypeSpec[]): string {
    const { imports, spec } = this;
    const enums = spec.types.flatMap((type) => [...type.enums.values()].map((each) => enumDeclaration(imports, each)));
    const types = order.flatMap((type) => this.#type(type));
    const ordered = [...this.#ordered].map(([name, local]) => {
      const cases = object(["le", "be"].map((each) => [each, imports.core(name + each)]));
      return `const ${local} = ${print(imports.call("select", imports.call("ref", '"$order"'), cases))};\n`;
    });
    const numbers =
      ordered.length > 0 ? [`// Numbers in the byte order that the file names.\n${ordered.join("")}`] : [];
    const body = [...numbers, ...enums, ...types, this.#wholeFile()].join("\n");
    const origin = `Written by ksy2ts from ${spec.file.endsWith(".ksy") ? basename(spec.file) : `${spec.id}.ksy`}.`;
    const about = [spec.title, origin, spec.license && `The spec's licence: ${spec.license}.`]
      .filter(Boolean)
      .join("\n");
    return [docComment({ text: about, references: [] }).replace("/**", "/*"), imports.statementsFor(body), body].join(
      "\n",
    );
  }
}

/** Far more than any spec needs whose types are within `MAX_NESTING`. */
const MAX_PASSES = 3 * MAX_NESTING;

/** The text of each spec's module. */
export function writeModules(program: Program): string[] {
  const plan = new Plan(program);
  const orders = program.specs.map((spec) => innerFirst(program, spec));
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const { changes } = plan;
    const texts = program.specs.map((spec, at) => new ModuleWriter(plan, spec).write(orders[at]!));
    if (plan.changes === changes) return texts;
  }
  return refuse(program.specs[0]!.types[0]!.place, "its types need ever more of the structs around them");
}
