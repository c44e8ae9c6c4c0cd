import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The size, minified and gzipped, of a bundle that uses these exports of `@bin/core`. */
export function bundleSize(names: string): number {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${names} from "@bin/core"`, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0]!.contents, { level: 9 }).length;
}
