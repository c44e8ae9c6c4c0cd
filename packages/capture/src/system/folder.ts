import { mkdirSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { IqError } from "@bin/dsp";
import { aboutFile } from "./errors.js";

/** Node's own recursive mkdir never returns where a file system refuses folders with ENOENT, as /proc does. */
export function makeFolder(path: string): void {
  try {
    const bare = path.replace(/(?<=.)\/+$/, "");
    const found = statSync(bare, { throwIfNoEntry: false });
    if (found?.isDirectory()) return;
    if (found) throw new IqError("bad-output", `${bare}: this is a file, and the output needs a folder`);
    if (dirname(bare) !== bare) makeFolder(dirname(bare));
    mkdirSync(bare);
  } catch (error) {
    throw aboutFile(path, error);
  }
}
