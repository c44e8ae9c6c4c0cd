import type { Job } from "../cli/job.js";
import type { ContainerWriter } from "../containers/container.js";
import { detachedHeaders } from "../containers/gnuradio/recognise.js";
import { findPart, isPairName, pairName } from "../containers/sigmf/names.js";
import { writerFor } from "../containers/table.js";
import { IqError, UsageError } from "../errors.js";
import { checkOutput } from "../output/check.js";
import type { WriteOptions } from "./write.js";

/** The header, in another file, through which samples at `path` would be read. */
function headerBeside(path: string): string | undefined {
  if (path === "-") return undefined;
  return isPairName(path) ? findPart(path, "meta") : detachedHeaders(path);
}

/** The writer for `path`. Throws if its files may not be written, or would be misread afterwards. */
export function checkDestination(path: string, options: WriteOptions, job: Job): ContainerWriter {
  const writer = writerFor(path, options.container);
  if (writer.name === "sigmf" && isPairName(path)) {
    for (const part of ["data", "meta"] as const) checkOutput(pairName(path, part), options, job);
    return writer;
  }
  checkOutput(path, options, job);
  if (isPairName(path) && (writer.name !== "raw" || path === pairName(path, "meta"))) {
    throw new UsageError(`${path}: this name is for SigMF, so --container ${writer.name} needs another`);
  }
  const header = writer.name === "raw" ? headerBeside(path) : undefined;
  if (header !== undefined) {
    throw new IqError(`${path}: ${header} describes other samples, and would be taken for these; remove it first`);
  }
  return writer;
}
