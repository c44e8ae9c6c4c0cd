import { aboutFile, openSource } from "@bin/capture/internal";
import { IqError, type StatsReport } from "@bin/dsp";
import { formatBytes, Task } from "@bin/dsp/internal";
import type { Job } from "../cli/job.js";
import { mergeReports } from "../reports/stats-merge.js";
import { inputOf } from "./input.js";

/** Room for about 100,000 reports. */
const MAX_BYTES = 64 * 1024 * 1024;

async function readText(path: string, task: Task, job: Job): Promise<{ name: string; text: string }> {
  const source = await openSource(inputOf(path, job), task);
  const { name, head, reader } = source;
  // Reports can be made again, and a merge of only some would pass for the whole.
  job.live = false;
  try {
    // PowerShell's `>` writes UTF-16.
    const marks: Record<string, string> = { "255,254": "utf-16le", "254,255": "utf-16be" };
    const decoder = new TextDecoder(marks[head.subarray(0, 2).join()] ?? "utf-8");
    const block = new Uint8Array(65536);
    let text = "";
    for (let count = await reader.readInto(block); count > 0; count = await reader.readInto(block)) {
      if (Math.max(reader.offset, source.size ?? 0) > MAX_BYTES) {
        throw new IqError(
          "bad-input",
          `${name}: --merge reads at most ${formatBytes(MAX_BYTES)} of JSON; is this a capture?`,
        );
      }
      text += decoder.decode(block.subarray(0, count), { stream: true });
    }
    job.signal.throwIfAborted();
    return { name, text: text + decoder.decode() };
  } catch (error) {
    throw aboutFile(name, error);
  } finally {
    await source.close();
  }
}

/** Reads files of `iq stats --json` reports, and combines them. */
export function mergeFiles(paths: readonly string[], job: Job): Promise<StatsReport> {
  const task = new Task();
  task.listen(job.callbacks);
  async function* files() {
    for (const path of paths) yield await readText(path, task, job);
  }
  return mergeReports(files(), job);
}
