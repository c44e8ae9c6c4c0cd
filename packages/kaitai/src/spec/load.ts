import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Place, quoted, refuse } from "../base/fault.js";
import { MAX_SPEC_BYTES, MAX_SPECS } from "../base/limits.js";
import { findType } from "./lookup.js";
import { type Spec, usesIn } from "./model.js";
import { specOf } from "./types.js";

/** What errors call a spec that was given as text. */
export const TEXT_FILE = "<text>";

const startOf = (file: string): Place => ({ file, line: 1, column: 1 });

const tooLarge = (file: string) => refuse(startOf(file), `a spec may have at most ${MAX_SPEC_BYTES} bytes`);

function sizeOf(file: string): number | undefined {
  try {
    const found = statSync(file, { bigint: true });
    return found.isFile() ? Number(found.size) : undefined;
  } catch {
    return undefined;
  }
}

/** Windows's editors and shells may save UTF-16, which starts with a byte order mark. */
function textIn(file: string): string {
  if ((sizeOf(file) ?? refuse(startOf(file), "there is no such file")) > MAX_SPEC_BYTES) tooLarge(file);
  const bytes = readFileSync(file);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split("\ufffd")[0]!.split("\n").length;
    return refuse({ file, line, column: 1 }, "this is not UTF-8; save the spec in that encoding");
  }
}

/** The names that a spec with `ks-opaque-types` uses and does not define. */
function opaqueNames({ types, allowsOpaqueTypes }: Spec) {
  const uses = allowsOpaqueTypes ? types.flatMap(usesIn) : [];
  return uses.flatMap(({ format, field }) => (findType(format.path, field.owner) ? [] : format.path[0]!));
}

/** Reads specs, each a path or a text, and all that they import. Those that were asked for come first. */
export function loadSpecs(
  sources: readonly { path?: string; text?: string }[],
  importPaths: readonly string[],
): Spec[] {
  const byPath = new Map<string, Spec>();
  const byId = new Map<string, Spec>();

  function add(text: string, file: string): Spec {
    const spec = specOf(text, file);
    const other = byId.get(spec.id);
    if (other) refuse(startOf(file), `${other.file} has the id ${quoted(spec.id)} too`);
    if (byId.set(spec.id, spec).size > MAX_SPECS) refuse(startOf(file), `there are more than ${MAX_SPECS} specs`);
    return spec;
  }

  function load(file: string): Spec {
    const path = sizeOf(file) === undefined ? file : realpathSync(file);
    return byPath.get(path) ?? byPath.set(path, add(textIn(file), file)).get(path)!;
  }

  function placesFor(name: string, { file }: Spec): string[] {
    const folders = name.startsWith("/") ? importPaths : file === TEXT_FILE ? [...importPaths, "."] : [dirname(file)];
    return folders.map((folder) => join(folder, `${name}.ksy`));
  }

  for (const { path, text } of sources) {
    if (text === undefined) load(path!);
    else add(Buffer.byteLength(text) > MAX_SPEC_BYTES ? tooLarge(TEXT_FILE) : text, TEXT_FILE);
  }
  const exists = (file: string) => sizeOf(file) !== undefined;
  for (const spec of byId.values()) {
    for (const { name, place } of spec.importNames) {
      const places = placesFor(name, spec);
      const tried = places.length > 0 ? `there is no ${places.join(" or ")}` : "name the folder that it is in with -I";
      spec.imports.push(load(places.find(exists) ?? refuse(place, `cannot import ${quoted(name)}: ${tried}`)));
    }
    for (const name of new Set(opaqueNames(spec)))
      spec.imports.push(...placesFor(name, spec).filter(exists).slice(0, 1).map(load));
  }
  return [...byId.values()];
}
