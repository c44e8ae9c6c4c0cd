import type { Capture } from "../capture/capture.js";
import type { Job } from "../cli/job.js";
import type { StageOptions } from "./flags.js";

/** Returns `capture` itself when no stage is asked for. Stages are imported here, only when they run. */
export async function applyStages(capture: Capture, options: StageOptions, job: Job): Promise<Capture> {
  if (!options["swap-iq"] && !options["remove-dc"] && options.shift === undefined && !options.resample) return capture;
  const { runStages } = await import("./run.js");
  return runStages(capture, options, job);
}
