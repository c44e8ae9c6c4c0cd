import type { Job } from "./job.js";

const PATIENCE_MS = 1000;

/**
 * A signal asks the job to stop. One that is stuck, say on a pipe that nobody reads, is then made to exit; but a live
 * recording only by another signal, and not by one that follows at once, since npm and shells pass Ctrl-C on twice.
 */
export function handleSignals(job: Job): void {
  let first: number | undefined;
  const stop = () => {
    first ??= Date.now();
    job.interrupt();
    if (!job.live || Date.now() - first > PATIENCE_MS) setTimeout(() => process.exit(130), PATIENCE_MS).unref();
  };
  // SIGBREAK is Ctrl-Break on Windows.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"]) process.on(signal, stop);
}
