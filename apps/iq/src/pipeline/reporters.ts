import { on } from "node:events";
import { Worker } from "node:worker_threads";
import type { RawFrame } from "@bin/adsb/internal";
import { builtFile } from "../cli/built-files.js";
import type { FrameReport, ReportSettings, Sightings } from "../reports/frame-report.js";
import { packFrames } from "./packed-frames.js";

/** Gives frames to a `FrameReport`, and prints what comes of them. */
export interface Reporter {
  add(frames: readonly RawFrame[]): Promise<void>;
  /** Takes the last frames, and prints what is left. It must be called, even after a failure. */
  end(frames: readonly RawFrame[]): Promise<Sightings>;
}

/** It has finished with the bytes when it resolves. */
type Print = (output: string | Uint8Array) => Promise<void>;

/** So many batches may wait for the thread, which gives it time to start. */
const MOST_WAITING = 32;

export const reportHere = (report: FrameReport, print: Print): Reporter => ({
  add: (frames) => print(report.add(frames)),
  async end(frames) {
    await print(report.add(frames));
    return report.end();
  },
});

/** In a busy sky, decoding frames takes about as long as finding them, so another core does it meanwhile. */
export function reportInThread(settings: ReportSettings, print: Print): Reporter {
  // Left to itself, the thread's heap would grow by tens of MiB.
  const resourceLimits = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 192 };
  const worker = new Worker(builtFile("report-worker.js"), { workerData: settings, resourceLimits });
  const answers = on(worker, "message");
  const nextAnswer = async () => (await answers.next()).value[0];
  /** For each batch, when it has been printed. Each waits for the one before, so a failure fails all that follow. */
  const printing: Promise<void>[] = [];
  let latest = Promise.resolve();

  async function printAnswer(): Promise<void> {
    const bytes: Uint8Array<ArrayBuffer> = await nextAnswer();
    await print(bytes);
    // V8 lets 64 MiB of buffers that have waited gather before it frees any. One that is moved counts as new, and goes soon.
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  }

  async function add(frames: readonly RawFrame[]): Promise<void> {
    worker.postMessage(packFrames(frames));
    latest = latest.then(printAnswer);
    // A failure is thrown when its turn comes.
    latest.catch(() => {});
    if (printing.push(latest) > MOST_WAITING) await printing.shift();
  }

  return {
    add,
    async end(frames) {
      try {
        await add(frames);
        await latest;
        worker.postMessage(null);
        return await nextAnswer();
      } finally {
        await worker.terminate();
      }
    },
  };
}
