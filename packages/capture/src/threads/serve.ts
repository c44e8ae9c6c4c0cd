import { parentPort, workerData } from "node:worker_threads";
import { type SegmentJob, sampleJobs } from "@bin/dsp/internal";
import { FileBytes } from "../sources/file-bytes.js";
import { copyJob } from "./copy-job.js";

/** Makes this thread a helper for `nodeThreads`. It knows the jobs of this package and of @bin/dsp, and any `others`. */
export async function serveJobs(...others: SegmentJob<object, object>[]): Promise<void> {
  const job = [copyJob, ...sampleJobs, ...others].find(({ name }) => name === workerData.job)!;
  const run = await job.prepare(workerData.settings);
  parentPort!.on("message", (segment) => {
    if (!segment) return parentPort!.close();
    const bytes = segment.bytes instanceof Uint8Array ? segment.bytes : new FileBytes(segment.bytes);
    parentPort!.postMessage(run({ ...segment, bytes }));
  });
  parentPort!.postMessage("ready");
}
