import { fstatSync, type Stats, statSync } from "node:fs";
import type { Job } from "../cli/job.js";
import { detachedHeaders } from "../containers/gnuradio/recognise.js";
import { findPart, locateRecording } from "../containers/sigmf/names.js";
import { IqError } from "../errors.js";

/** The files that an input's name stands for. One that cannot be found is reported when it is opened. */
function filesOf(input: string): Stats[] {
  try {
    if (input === "-") return [fstatSync(0)];
    const path = locateRecording(input) ?? input;
    const paths = [path, findPart(path, "data"), detachedHeaders(path), path.replace(/\.hdr$/i, "")];
    return [...new Set(paths)].flatMap((file) => (file && statSync(file, { throwIfNoEntry: false })) || []);
  } catch {
    return [];
  }
}

/** Guards all the inputs from the start, since the report on one could otherwise be appended to the next. */
export function protectInputs(inputs: readonly string[], job: Job): void {
  const stdout = fstatSync(1);
  for (const input of inputs) {
    job.inputs.push(...filesOf(input));
    if (!stdout.isFile() || !job.isInput(stdout)) continue;
    const fate = stdout.size === 0 ? "and the shell's > has emptied it" : "which is never overwritten";
    throw new IqError(`stdout: this is the input${input === "-" ? "" : ` ${input}`}, ${fate}`);
  }
}
