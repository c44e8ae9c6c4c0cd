import { accessSync, constants, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Job } from "../cli/job.js";
import { aboutFile, IqError, NOT_UTF8, UsageError } from "../errors.js";
import { alreadyExists } from "./pending-file.js";

/** The descriptor that a name such as `-` or /dev/fd/3 stands for. */
export function inheritedDescriptor(path: string): number | undefined {
  if (path === "-" || path === "/dev/stdout") return 1;
  const digits = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function refuseInput(name: string, stats: Stats, job: Job): void {
  if (job.isInput(stats)) throw new IqError(`${name}: this is the input, which is never overwritten`);
}

/**
 * Throws unless `path` may be written, and returns the file that now has the name. It changes nothing, so a command
 * can ask before it opens its input: a pipe's first bytes may come hours later, when it is too late to start again.
 */
export function checkOutput(path: string, { force }: { readonly force?: boolean }, job: Job): Stats | undefined {
  const inherited = inheritedDescriptor(path);
  if (inherited === 1) return undefined;
  if (path === "") throw new UsageError("the output's name is empty");
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory() || path.endsWith("/")) throw new IqError(`${path}: this is a folder; name a file in it`);
    if (old) {
      refuseInput(path, old, job);
      if (!force && (old.isBlockDevice() || (old.isFile() && inherited === undefined))) throw alreadyExists(path);
    } else {
      accessSync(dirname(path), constants.W_OK);
      if (/\ufffd[^/]*$/.test(path)) throw new IqError(`${path}: ${NOT_UTF8}`);
    }
    return old;
  } catch (error) {
    throw aboutFile(path, error);
  }
}
