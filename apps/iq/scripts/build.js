// Builds dist/: one WebAssembly module for each file directly in kernels/, and the bundled command.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, transform } from "esbuild";
import { copyAssets } from "./assets.js";
import { saveBytecode } from "./bytecode.js";
import { writeNotices } from "./notices.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const IMPORT_META_URL = 'const importMetaUrl = require("node:url").pathToFileURL(__filename).href;';

async function buildKernels() {
  const asc = await import("assemblyscript/asc");
  rmSync("dist/kernels", { recursive: true, force: true });
  mkdirSync("dist/kernels", { recursive: true });
  for (const file of readdirSync("kernels").filter((name) => name.endsWith(".ts"))) {
    const options = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
    // Warning 112 takes a helper that one kernel file exports to another for an export to JavaScript.
    options.push("--disableWarning", "112");
    // This one works in the FFT library's memory.
    if (file === "periodogram.ts") options.push("--importMemory");
    const outFile = `dist/kernels/${file.replace(/\.ts$/, ".wasm")}`;
    const { error } = await asc.main([`kernels/${file}`, "--outFile", outFile, ...options], { stderr: process.stderr });
    if (error) throw error;
  }
}

async function buildCommand() {
  mkdirSync("dist", { recursive: true });
  for (const file of readdirSync("dist"))
    if (/\.js$|^bytecode$/.test(file)) rmSync(`dist/${file}`, { recursive: true });
  const { outputFiles, metafile } = await build({
    entryPoints: ["src/cli.ts", "src/start.ts", { in: "src/spectrum/worker.ts", out: "spectrum-worker" }],
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    logLevel: "warning",
    write: false,
    metafile: true,
  });
  // Node starts CommonJS much faster than a graph of modules, but esbuild splits only modules: so convert each chunk.
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, {
      format: "cjs",
      target: "node20",
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "importMetaUrl" },
      banner: `"use strict";${text.includes("import.meta.url") ? IMPORT_META_URL : ""}`,
    });
    const isProgram = code.startsWith("#!");
    writeFileSync(path, code, { mode: isProgram ? 0o755 : 0o644 });
    if (!isProgram) saveBytecode(path, code);
  }
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  return metafile;
}

if (!process.argv.includes("--skip-kernels")) await buildKernels();
const metafile = await buildCommand();
copyAssets();
writeNotices(metafile);
