import { on } from "node:events";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { StartHelper } from "@bin/adsb/internal";
import { builtFile } from "../cli/built-files.js";

/** Enough to keep the thread busy while this one scans a segment and prints the frames of several. */
const MOST_HELD = 4;
/** The fewer bytes that they may have instead, if samples are wide. */
const MOST_BYTES = 2 ** 24;

/** A second thread that looks for Mode S frames. */
export const scanThread: StartHelper = (workerData) => {
  // Left to themselves, the two threads' heaps would grow by tens of MiB before they are swept.
  const resourceLimits = { maxYoungGenerationSizeMb: 3 };
  const worker = new Worker(builtFile("scan-worker.js"), { workerData, resourceLimits });
  // Set any earlier, the first of these has no effect.
  worker.once("online", () => setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=20"));
  const answers = on(worker, "message");
  let held = 0;
  let segmentBytes = 0;
  return {
    async hasRoom() {
      // Answers arrive only between turns of the event loop.
      await setImmediate();
      return held < MOST_HELD && held * segmentBytes < MOST_BYTES;
    },
    async scan(segment) {
      held++;
      segmentBytes = segment.bytes.length;
      worker.postMessage(segment, [segment.bytes.buffer]);
      const [scanned] = (await answers.next()).value;
      held--;
      return scanned;
    },
    async close() {
      await worker.terminate();
    },
  };
};
