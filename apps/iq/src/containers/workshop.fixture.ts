import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { onTestFinished, vi } from "vitest";
import type { InputOptions } from "../capture/flags.js";
import { openInput, withCapture } from "../capture/open.js";
import { type WriteOptions, writeCapture } from "../capture/write.js";
import { Job } from "../cli/job.js";
import { reportOf } from "../info/report.js";
import { verify } from "../info/verify.js";
import * as messages from "../output/stderr.js";
import { sampleBytes } from "../samples/format.js";

/** Every byte value, as I and as Q. */
export const ramp = Buffer.from(Array.from({ length: 512 }, (_, index) => (index < 256 ? index : 511 - index)));

/** A folder that lasts for the current test, and iq's work on it without the cost of a process. */
export function workshop() {
  const folder = mkdtempSync(join(tmpdir(), "iq-"));
  const stderr = vi.spyOn(messages, "writeStderr").mockImplementation(() => {});
  onTestFinished(() => {
    stderr.mockRestore();
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (name: string) => resolve(folder, name);
  const newJob = () => new Job({ quiet: true });

  function put(name: string, content: Uint8Array | string | object): string {
    mkdirSync(dirname(path(name)), { recursive: true });
    const isJson = typeof content === "object" && !(content instanceof Uint8Array);
    writeFileSync(path(name), isJson ? JSON.stringify(content, null, 2) : content);
    return name;
  }

  return {
    folder,
    path,
    put,
    /** Gzip cannot seek, so this stands for a pipe. */
    putStream: (name: string, bytes: Uint8Array) => put(`${name}.gz`, gzipSync(bytes)),
    get: (name: string) => readFileSync(path(name)),
    json: (name: string) => JSON.parse(readFileSync(path(name), "utf8")),

    async info(name: string, options: InputOptions & { verify?: boolean } = {}) {
      const job = newJob();
      const input = await openInput(path(name), options, job);
      try {
        return reportOf(name, input, options.verify ? await verify(input, job) : null, job);
      } finally {
        await input.close();
      }
    },

    read(name: string, options: InputOptions = {}) {
      const job = newJob();
      return withCapture(path(name), options, job, async (capture) => {
        const blocks: Buffer[] = [];
        const block = new Uint8Array(65536);
        for (let count = await capture.read(block); count > 0; count = await capture.read(block)) {
          blocks.push(Buffer.from(block.subarray(0, count * sampleBytes(capture.info.format.value))));
        }
        return { bytes: Buffer.concat(blocks), format: capture.info.format.value.name, warnings: job.warnings };
      });
    },

    /** Resolves to the warnings. */
    async convert(from: string, to: string, options: InputOptions & WriteOptions = {}) {
      const job = newJob();
      await withCapture(path(from), options, job, (capture) => writeCapture(capture, path(to), options, job));
      return job.warnings;
    },
  };
}
