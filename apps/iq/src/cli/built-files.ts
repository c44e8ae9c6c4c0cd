import { readFileSync } from "node:fs";

/** A file that the build put in dist/. The path holds from the bundle, and from this file in src/cli/. */
export const builtFile = (path: string): URL =>
  new URL(`${import.meta.url.endsWith(".ts") ? "../../dist" : "."}/${path}`, import.meta.url);

export const readBuilt = (path: string) => readFileSync(builtFile(path));
