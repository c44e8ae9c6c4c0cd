// Builds dist/: one WebAssembly module for each file directly in kernels/, and the bundled command.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { copyAssets } from "./assets.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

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
  for (const file of readdirSync("dist")) if (file.endsWith(".js")) rmSync(`dist/${file}`);
  await build({
    entryPoints: ["src/cli.ts"],
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    logLevel: "warning",
  });
}

if (!process.argv.includes("--skip-kernels")) await buildKernels();
await buildCommand();
copyAssets();
