import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openFile } from "@bin/stream/node";
import type { Job } from "../../cli/job.js";
import { DescriptorOutput } from "../../output/descriptor.js";
import type { Source } from "../../sources/source.js";

/** Copies a source that can be read only once to a temporary file, which has no name and so cannot be left behind. */
export async function spool({ name, head, reader: input }: Source, job: Job): Promise<Source> {
  const folder = mkdtempSync(join(tmpdir(), "iq-"));
  const fd = openSync(join(folder, "archive"), "wx+", 0o600);
  try {
    rmSync(folder, { recursive: true });
    const copy = new DescriptorOutput(`${name}'s temporary copy in ${tmpdir()}`, fd, true);
    const block = new Uint8Array(65536);
    for (let count = await input.readInto(block); count > 0; count = await input.readInto(block)) {
      await copy.write(block.subarray(0, count));
      await job.checkpoint();
    }
    const reader = await openFile(fd, { blocking: true });
    return { name, head, size: copy.size, reader, close: () => reader.close().finally(() => closeSync(fd)) };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
