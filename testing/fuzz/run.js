// `npm run fuzz` bundles the fuzzer with iq's sources, so that a case costs no process, and runs it.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { importBuiltins } from "../../scripts/import-builtins.js";
import { root } from "../../scripts/workspace.js";

const outdir = join(root, "testing/dist/fuzz");
await build({
  entryPoints: ["main.ts", "worker.ts"].map((name) => join(root, "testing/fuzz", name)),
  outdir,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  mainFields: ["module", "main"],
  plugins: [importBuiltins],
  // iq finds its font from here.
  define: { "import.meta.url": JSON.stringify(pathToFileURL(join(root, "apps/iq/dist/cli.js"))) },
});
const { status } = spawnSync(process.execPath, [join(outdir, "main.js"), ...process.argv.slice(2)], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
