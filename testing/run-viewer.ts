import { once } from "node:events";
import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";
import type { sandbox } from "./run-iq.js";

/** Starts `iq view` in a sandbox, and waits for its URL. */
export async function startViewer(box: ReturnType<typeof sandbox>, args: string[], input?: Uint8Array) {
  const { child, done } = box.start(["view", ...args, "--no-open"]);
  child.stdin.end(input);
  const failed = done.then(({ stderr }) => Promise.reject(new Error(stderr)));
  const [line] = await Promise.race([once(child.stdout, "data"), failed]);
  return { url: String(line).trimEnd(), child, done };
}

/** A silent cs8 file that takes no room on the disk, with one short, strong burst. */
export function writeSparse(path: string, samples: number, burstAt: number): void {
  const file = openSync(path, "w");
  ftruncateSync(file, 2 * samples);
  const burst = Int8Array.from({ length: 1200 }, (_, at) => [100, 0, 0, 100, -100, 0, 0, -100][at % 8]!);
  writeSync(file, burst, 0, burst.length, 2 * burstAt);
  closeSync(file);
}
