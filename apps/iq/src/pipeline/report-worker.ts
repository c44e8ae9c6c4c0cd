// What `reportInThread` runs. The build makes it dist/report-worker.js. Each message gets one answer, and null is the last.

import { parentPort, workerData } from "node:worker_threads";
import { FrameReport } from "../reports/frame-report.js";
import { unpackFrames } from "./packed-frames.js";

const report = new FrameReport(workerData);
const encoder = new TextEncoder();
parentPort!.on("message", (packed: Float64Array | null) => {
  if (!packed) return parentPort!.postMessage(report.end());
  const output = report.add(unpackFrames(packed));
  // Bytes can be handed over, where text would be copied and then fill both heaps.
  const bytes = typeof output === "string" ? encoder.encode(output) : output.slice();
  parentPort!.postMessage(bytes, [bytes.buffer]);
});
