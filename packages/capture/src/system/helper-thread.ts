import { Worker } from "node:worker_threads";

/** Resolves when the thread has ended. One that cannot start, as when a bundler has left its file out, takes no work. */
export function startHelper(file: URL, workerData: unknown): Promise<unknown> {
  try {
    const worker = new Worker(file, { workerData, execArgv: [] });
    return new Promise((resolve) => worker.on("error", () => {}).on("exit", resolve));
  } catch {
    return Promise.resolve();
  }
}
