import { readFileSync } from "node:fs";

/** A file that the build put in dist/. The path holds from src/ and from the bundle. */
export const builtFile = (path: string): URL => new URL(`../dist/${path}`, import.meta.url);

export const readBuilt = (path: string) => readFileSync(builtFile(path));
