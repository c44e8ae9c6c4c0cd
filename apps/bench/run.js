// `npm run bench -- <suite> [arguments]` builds src/<suite>/main.ts and runs it.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const here = (/** @type {string} */ path) => fileURLToPath(new URL(path, import.meta.url));
const suites = readdirSync(here("src")).filter((name) => existsSync(here(`src/${name}/main.ts`)));
const [suite = "", ...args] = process.argv.slice(2);
if (!suites.includes(suite)) {
  console.error(`usage: npm run bench -- <${suites.join(" | ")}> [arguments]`);
  process.exit(2);
}

const outfile = here(`dist/${suite}.js`);
buildSync({
  entryPoints: [here(`src/${suite}/main.ts`)],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
process.exitCode = spawnSync(process.execPath, [outfile, ...args], { stdio: "inherit" }).status ?? 1;
