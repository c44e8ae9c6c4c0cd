import { createHash } from "node:crypto";
import type { Input } from "../capture/open.js";
import type { Job } from "../cli/job.js";
import { frameBytes } from "../containers/container.js";
import { aboutFile, IqError } from "../errors.js";

/** Whether the dataset has the hash that its metadata states; null if there is none to check. */
export async function verify({ name, source, contents, info }: Input, job: Job): Promise<boolean | null> {
  const { checksum, layout } = contents;
  if (checksum === undefined) {
    job.warn(`${name}: nothing was verified: that needs a SigMF recording with samples and a core:sha512`);
    return null;
  }
  const hash = createHash("sha512");
  const block = new Uint8Array(2 ** 18);
  const frame = frameBytes(info.format.value, layout);
  job.progress.restart();
  try {
    for (let done = 0; done < checksum.bytes; ) {
      const count = await source.reader.readInto(block.subarray(0, Math.min(block.length, checksum.bytes - done)));
      if (count === 0) break;
      hash.update(block.subarray(0, count));
      done += count;
      job.progress.update(Math.floor(done / frame), info.samples);
      await job.checkpoint();
    }
  } catch (error) {
    throw aboutFile(source.name, error);
  }
  const matches = hash.digest("hex") === checksum.sha512;
  if (!matches)
    job.fail(new IqError(`${name}: the samples do not match core:sha512; they are damaged, or were changed`));
  return matches;
}
