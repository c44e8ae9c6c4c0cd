import { readFileSync } from "node:fs";

/** Reads a file that the build put in dist/. The path holds from src/ and from the bundle. */
export const readBuilt = (path: string) => readFileSync(new URL(`../dist/${path}`, import.meta.url));
