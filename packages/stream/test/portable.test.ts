import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));

const USE = `
import { u8 } from "@bin/core";
import { DecoderStream, decode, EncoderStream, reader } from "../../dist/index.js";
const body = new Response("").body!;
await using r = reader(body, { signal: new AbortController().signal });
for await (const byte of decode(u8, r)) byte satisfies number;
const bytes: ReadableStream<number> = body.pipeThrough(new DecoderStream(u8));
new Response(bytes.pipeThrough(new EncoderStream(u8)));
// @ts-expect-error: the types have not decayed to any
new DecoderStream(u8).readable satisfies string;
`;

test.each([
  ["the DOM's", { lib: ["es2022", "dom"], types: [] }],
  ["Node's", { lib: ["es2022"], types: ["node"] }],
])("the built types work with only %s", (_name, environment) => {
  mkdirSync(join(root, "node_modules"), { recursive: true });
  const folder = mkdtempSync(join(root, "node_modules", ".types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const compilerOptions = { ...environment, strict: true, noEmit: true, target: "es2022", module: "nodenext" };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.mts"] }));
  writeFileSync(join(folder, "use.mts"), USE);
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", folder], { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});

test("the portable entry imports only @bin/core, and names no Node global", () => {
  const files = new Set([join(root, "dist", "index.js")]);
  const outside = new Set();
  for (const file of files) {
    const code = readFileSync(file, "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, "");
    expect(code, file).not.toMatch(/\b(Buffer|process|setImmediate|require)\b/);
    for (const [, name] of code.matchAll(/(?:from|import)[ (]"(.+?)"/g)) {
      if (name.startsWith(".")) files.add(join(dirname(file), name));
      else outside.add(name);
    }
  }
  expect([...outside].sort()).toEqual(["@bin/core", "@bin/core/feed"]);
});
