import type { Capture } from "../capture/capture.js";
import type { InputOptions } from "../capture/flags.js";
import type { Job } from "../cli/job.js";

/** Returns `capture` itself when no stage is asked for. Stages are imported here, only when they run. */
export async function applyStages(capture: Capture, _options: InputOptions, _job: Job): Promise<Capture> {
  return capture;
}
