import { createHash } from "node:crypto";
import type { Task } from "@bin/dsp/internal";
import { frameBytes } from "../headers/container.js";
import { aboutFile } from "../system/errors.js";
import type { Input } from "./input.js";

/** Whether the dataset has the hash that its metadata states; null if there is none to check. */
export async function verify({ name, source, contents, info }: Input, task: Task): Promise<boolean | null> {
  const { checksum, layout } = contents;
  if (checksum === undefined) {
    task.warn("doubtful", `${name}: nothing was verified: that needs a SigMF recording with samples and a core:sha512`);
    return null;
  }
  const hash = createHash("sha512");
  const block = new Uint8Array(2 ** 18);
  const frame = frameBytes(info.format.value, layout);
  try {
    for (let done = 0; done < checksum.bytes; ) {
      const count = await source.reader.readInto(block.subarray(0, Math.min(block.length, checksum.bytes - done)));
      if (count === 0) break;
      hash.update(block.subarray(0, count));
      done += count;
      task.progress(Math.floor(done / frame), info.samples);
      await task.checkpoint(source);
    }
  } catch (error) {
    throw aboutFile(source.name, error);
  }
  return hash.digest("hex") === checksum.sha512;
}
