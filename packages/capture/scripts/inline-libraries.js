// Bundles each outside library into the one built file that imports it, so that the tarball installs with no registry.
import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";
import { importBuiltins } from "../../../scripts/import-builtins.js";
import { noticesOf, writeNotices } from "../../../scripts/notices.js";

const OUTSIDE_IMPORT = /(?:^import .* from |await import\()"(?!\.|node:|@bin\/)/m;

const keepOurImports = {
  name: "keep-our-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /^(\.|@bin\/)/ }, ({ path, kind, importer }) =>
      kind === "entry-point" || importer.includes("node_modules") ? undefined : { path, external: true },
    );
  },
};

const entryPoints = readdirSync("dist", { recursive: true })
  .map((file) => `dist/${file}`)
  .filter((file) => file.endsWith(".js") && OUTSIDE_IMPORT.test(readFileSync(file, "utf8")));

const { metafile } = await build({
  entryPoints,
  outdir: "dist",
  outbase: "dist",
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  plugins: [keepOurImports, importBuiltins],
  logLevel: "warning",
  metafile: true,
});
writeNotices("@bin/capture", noticesOf(Object.keys(metafile.inputs)));
