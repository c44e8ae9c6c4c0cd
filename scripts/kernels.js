// Compiles a package's AssemblyScript kernels, and embeds each in a module, so that no bundler has to find a .wasm file.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";

const OPTIONS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];
// Warning 112 takes a helper that one kernel file exports to another for an export to JavaScript.
OPTIONS.push("--disableWarning", "112");

/**
 * Writes src/generated/`name`.ts, whose default export is the WebAssembly in base64.
 * @param {string} name
 * @param {Uint8Array} wasm
 * @param {string} [more] further exports
 */
export function embed(name, wasm, more = "") {
  const base64 = Buffer.from(wasm).toString("base64");
  writeFileSync(`src/generated/${name}.ts`, `const wasm: string = "${base64}";\nexport default wasm;\n${more}`);
}

/**
 * Embeds each file that is directly in the current folder's kernels/.
 * @param {{ main(args: string[], options: object): Promise<{ error: Error | null }> }} asc AssemblyScript's compiler
 * @param {Record<string, string[]>} [flags] more flags, by the kernel's name
 */
export async function buildKernels(asc, flags = {}) {
  rmSync("src/generated", { recursive: true, force: true });
  mkdirSync("src/generated", { recursive: true });
  for (const name of readdirSync("kernels").flatMap((file) => /^(.*)\.ts$/.exec(file)?.[1] ?? [])) {
    const writeFile = (/** @type {string} */ _path, /** @type {Uint8Array} */ wasm) => embed(name, wasm);
    const args = [`kernels/${name}.ts`, "--outFile", `${name}.wasm`, ...OPTIONS, ...(flags[name] ?? [])];
    const { error } = await asc.main(args, { stderr: process.stderr, writeFile });
    if (error) throw error;
  }
}
