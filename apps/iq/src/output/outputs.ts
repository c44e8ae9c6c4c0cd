import { closeSync, existsSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import type { Job } from "../cli/job.js";
import { IqError } from "../errors.js";
import type { Output } from "./output.js";
import { writeStdout } from "./stdout.js";

/** Files that appear under their names together, once all are complete. */
export interface Outputs {
  /** `-` is stdout. Binary, the default, is refused on a terminal. */
  open(path: string, content?: "binary" | "text"): Promise<Output>;
}

/** Commits what `work` opened if it returns, and discards it if it throws. */
export async function withOutputs<T>(
  options: { readonly force?: boolean },
  _job: Job,
  work: (outputs: Outputs) => Promise<T>,
): Promise<T> {
  const files: { path: string; fd: number }[] = [];
  try {
    const result = await work({
      async open(path) {
        if (path !== "-" && existsSync(path) && !options.force) throw new IqError(`${path} exists; use --force`);
        const fd = path === "-" ? 1 : openSync(`${path}.part`, "wx");
        if (path !== "-") files.push({ path, fd });
        const output = {
          name: path,
          seekable: path !== "-",
          size: 0,
          async write(bytes: Uint8Array) {
            if (path === "-") await writeStdout(bytes);
            else writeSync(fd, bytes);
            output.size += bytes.length;
          },
          patch: (offset: number, bytes: Uint8Array) => void writeSync(fd, bytes, 0, bytes.length, offset),
        };
        return output;
      },
    });
    for (const { path } of files) renameSync(`${path}.part`, path);
    return result;
  } finally {
    for (const { path, fd } of files) {
      closeSync(fd);
      rmSync(`${path}.part`, { force: true });
    }
  }
}
