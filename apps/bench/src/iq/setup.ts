// What the benchmarks of whole iq processes share.
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run, works } from "./processes.js";

export const MIB = Number(process.env.MIB ?? 1024);
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export const folder = mkdtempSync(join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "iq-bench-"));
// Programs cannot always be run from /dev/shm.
export const programs = mkdtempSync(join(tmpdir(), "iq-bench-"));
process.on("exit", () => {
  for (const path of [folder, programs]) rmSync(path, { recursive: true, force: true });
});
process.on("SIGINT", () => process.exit(130));

// This file runs from dist/.
export const inBench = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const cli = inBench("node_modules/iq/dist/cli.js");
export const iq = (...args: string[]) => [process.execPath, cli, ...args, "--quiet"];

/** A file of `mebibytes` in `format`: generate's busy band, repeated. */
export function capture(format: string, mebibytes: number): string {
  const path = join(folder, `${mebibytes}.${format}`);
  if (existsSync(path)) return path;
  run(iq("generate", path, "--length", String(2 ** 19)));
  const piece = readFileSync(path);
  for (let size = piece.length; size < mebibytes * 2 ** 20; size += piece.length) appendFileSync(path, piece);
  return path;
}

/** Debian's packages are for its own Python, which may not be first on the PATH. */
export const pythonWith = (module: string): string | undefined =>
  ["/usr/bin/python3", "python3"].find((program) => works(program, "-c", `import ${module}`));

/** Runs the parts that the arguments name, or all of them. */
export function runParts(all: Record<string, () => void>): void {
  const parts = new Map(Object.entries(all));
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : parts.keys()) {
    const part = parts.get(name);
    if (!part) throw new Error(`choose among ${[...parts.keys()].join(", ")}`);
    part();
  }
}
