import type { Job } from "../cli/job.js";
import { formatCount, plural } from "../cli/text.js";
import { IqError } from "../errors.js";
import type { Spectrum } from "./welch.js";

/** Refuses a spectrum of no frames, and warns of frames that were left out. */
export function checkFrames({ frames, skippedFrames }: Spectrum, name: string, job: Job): void {
  const cause = "NaN, infinite or absurdly large values";
  if (frames === 0) throw new IqError(`${name}: every FFT frame holds ${cause}; if these are not floats, give --from`);
  if (skippedFrames === 0) return;
  job.warn(
    `${name}: left out ${formatCount(skippedFrames)} of ${plural(frames + skippedFrames, "FFT frame")} for ${cause}`,
  );
}
