import type { Job } from "../cli/job.js";
import { IqError } from "../errors.js";
import type { SampleFormat } from "../samples/format.js";

/** Refuses a header whose samples iq cannot read, unless the user has named their format: that is then returned. */
export function overruled(refusal: string, from: SampleFormat | undefined, job: Job): SampleFormat {
  if (from === undefined) throw new IqError(refusal);
  job.warn(`${refusal}; reading ${from.name}, since --from says so`);
  return from;
}
