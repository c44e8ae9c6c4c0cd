// The types of a module's values, with the spec's docs.

import type { Program } from "../check/program.js";
import { type EnumSpec, fieldsOf, type TypeSpec } from "../spec/model.js";
import { hasWideCodes } from "./expressions/conversions.js";
import type { Imports } from "./text/imports.js";
import { docComment, integerText, keyLiteral } from "./text/literals.js";

const block = (lines: readonly string[]) => (lines.length > 0 ? `{\n${lines.join("")}}` : "{}");

export function enumDeclaration(imports: Imports, spec: EnumSpec): string {
  const suffix = hasWideCodes(spec) ? "n" : "";
  const lines = [...spec.members].map(
    ([name, { code, isHex, doc }]) => `${docComment(doc, "  ")}  ${name}: ${integerText(code, isHex)}${suffix},\n`,
  );
  const codes = imports.nameOf(spec, "value");
  return `export const ${codes} = ${block(lines)};\nexport type ${imports.nameOf(spec, "type")} = keyof typeof ${codes};\n`;
}

function property(name: string, type: string): string {
  const line = `  ${name}: ${type};\n`;
  return line.length <= 120 || type.includes("(") ? line : `  ${name}:\n    | ${type.replaceAll(" | ", "\n    | ")};\n`;
}

export function interfaceDeclaration(program: Program, imports: Imports, type: TypeSpec): string {
  const lines = fieldsOf(type).map((field) => {
    const name = (field.role === "value" ? "readonly " : "") + keyLiteral(field.name);
    return docComment(field.doc, "  ") + property(name, imports.typeText(program.typeOf(field)));
  });
  return `${docComment(type.doc)}export interface ${imports.nameOf(type, "type")} ${block(lines)}\n`;
}
