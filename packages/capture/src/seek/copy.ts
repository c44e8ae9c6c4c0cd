import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, statfsSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { IqError } from "@bin/dsp";
import {
  cutInfo,
  formatBytes,
  LARGE_BLOCK_SAMPLES,
  plural,
  type SampleSource,
  type Seekable,
  sampleBytes,
} from "@bin/dsp/internal";
import { DescriptorOutput } from "../output/descriptor.js";
import { aboutFile } from "../system/errors.js";

export interface OpenSeekable extends Seekable {
  close(): Promise<void>;
}

/** An endless pipe must not fill the disk, which a receiver may be recording to. */
function room(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return (bavail * bsize) / 2;
}

/** Reads a source to its end, into a temporary file. Past `mostBytes` it warns, and keeps what it has. */
export async function seekableCopy(source: SampleSource, mostBytes?: number): Promise<OpenSeekable> {
  const { name, scale, task } = source;
  const copyName = `${name}'s temporary copy in ${tmpdir()}`;
  const path = join(tmpdir(), `iq-${randomUUID()}`);
  let fd: number;
  try {
    fd = openSync(path, "wx+", 0o600);
  } catch (error) {
    throw aboutFile(copyName, error);
  }
  try {
    // With no name, the file cannot be left behind.
    unlinkSync(path);
    const limit = mostBytes ?? room(tmpdir());
    const copy = new DescriptorOutput(copyName, fd, true);
    const bytes = sampleBytes(source.info.format.value);
    const block = new Uint8Array(LARGE_BLOCK_SAMPLES * bytes);
    for (let count = await source.read(block); count > 0; count = await source.read(block)) {
      const fits = Math.min(count, Math.floor((limit - copy.size) / bytes));
      await copy.write(block.subarray(0, fits * bytes));
      if (fits === count) continue;
      const full = `${copyName} may take ${formatBytes(limit)}, which is half of the free space`;
      if (copy.size === 0) throw new IqError("limit", full);
      task.warn("unread", `${full}; using only the first ${plural(copy.size / bytes, "sample")}`);
      break;
    }
    const samples = copy.size / bytes;
    let isOpen = true;
    return {
      name,
      scale,
      info: { ...cutInfo(source.info, 0, samples), samples },
      async readAt(start, target) {
        if (!isOpen) throw new IqError("closed", `${copyName} has been closed`);
        if (readSync(fd, target, 0, target.length, start * bytes) < target.length) {
          throw new IqError("bad-input", `${copyName} could not be read back`);
        }
      },
      async close() {
        if (isOpen) closeSync(fd);
        isOpen = false;
      },
    };
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
