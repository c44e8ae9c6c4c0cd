import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { StartHelper } from "@bin/dsp/internal";
import { builtFile } from "../cli/built-files.js";

const start: StartHelper = (workerData) => {
  const worker = new Worker(builtFile("spectrum-worker.js"), { workerData });
  const result = once(worker, "message");
  // A failure is reported at the end. Until then the worker takes no batches, and the main thread does them all.
  result.catch(() => {});
  // It keeps iq running only while its result is awaited.
  worker.unref();
  return async () => {
    worker.ref();
    return (await result)[0];
  };
};

/** Lets a long spectrum use another core, if there is one. */
export const secondThread = availableParallelism() > 1 ? start : undefined;
