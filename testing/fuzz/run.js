// `npm run fuzz` bundles the fuzzer with iq's sources, so that a case costs no process, and runs it.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { root } from "../../scripts/workspace.js";

const outdir = join(root, "testing/dist/fuzz");
buildSync({
  entryPoints: ["main.ts", "worker.ts"].map((name) => join(root, "testing/fuzz", name)),
  outdir,
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  mainFields: ["module", "main"],
  // Some of what iq bundles is CommonJS.
  banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
  // iq finds its kernels and assets from here.
  define: { "import.meta.url": JSON.stringify(pathToFileURL(join(root, "apps/iq/dist/cli.js"))) },
});
const { status } = spawnSync(process.execPath, [join(outdir, "main.js"), ...process.argv.slice(2)], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
