import { randomUUID } from "node:crypto";
import { closeSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Task } from "@bin/dsp/internal";
import { openFile } from "@bin/stream/node";
import { DescriptorOutput } from "../output/descriptor.js";
import type { Source } from "./source.js";

/** Copies the rest of a source that can be read only once to a temporary file. Closing the copy closes both. */
export async function spool(
  source: Source,
  task: Task,
  readInto = (block: Uint8Array) => source.reader.readInto(block),
): Promise<Source> {
  const { name, fileName, live, head } = source;
  const path = join(tmpdir(), `iq-${randomUUID()}`);
  const fd = openSync(path, "wx+", 0o600);
  try {
    // With no name, the file cannot be left behind. It has no folder of its own, which Windows would not remove yet.
    unlinkSync(path);
    const copy = new DescriptorOutput(`${name}'s temporary copy in ${tmpdir()}`, fd, true);
    const block = new Uint8Array(65536);
    for (let count = await readInto(block); count > 0; count = await readInto(block)) {
      await copy.write(block.subarray(0, count));
      await task.checkpoint(source);
    }
    const reader = await openFile(fd, { blocking: true });
    let closed: Promise<void> | undefined;
    const release = () => reader.close().finally(() => closeSync(fd));
    const close = () => {
      closed ??= release().finally(source.close);
      return closed;
    };
    return { name, fileName, live, head, size: copy.size, reader, close };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
