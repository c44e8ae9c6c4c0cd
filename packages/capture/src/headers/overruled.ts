import { IqError, type SampleFormat } from "@bin/dsp";
import { option, type Task } from "@bin/dsp/internal";

/** Refuses a header whose samples iq cannot read, unless the user has named their format: that is then returned. */
export function overruled(refusal: string, from: SampleFormat | undefined, task: Task): SampleFormat {
  if (from === undefined) throw new IqError("bad-input", refusal);
  task.warn("format", `${refusal}; reading ${from.name}, since ${option("format")} says so`);
  return from;
}
