import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { type FormatName, resample, shift, toBytes } from "@bin/dsp";
import { onTestFinished } from "vitest";
import { type DescribeOptions, describeCapture, type OpenOptions, openCapture, writeCapture } from "./index.js";
import type { WriteOptions } from "./write/options.js";

type ConvertOptions = OpenOptions &
  Omit<WriteOptions, "format"> & { to?: FormatName; shift?: number; resample?: number };

/** Every byte value, as I and as Q. */
export const ramp = Buffer.from(Array.from({ length: 512 }, (_, index) => (index < 256 ? index : 511 - index)));

/** A folder that lasts for the current test, and short ways to read and write captures in it. */
export function workshop() {
  const folder = mkdtempSync(join(tmpdir(), "iq-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => resolve(folder, name);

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

    info: (name: string, options: DescribeOptions = {}) => describeCapture(path(name), options),

    /** The samples, in their own format. */
    async read(name: string, options: OpenOptions = {}) {
      const capture = await openCapture(path(name), options);
      const { format, warnings } = capture.info;
      const blocks: Uint8Array[] = [];
      for await (const block of toBytes(capture, format as FormatName)) blocks.push(block);
      return { bytes: Buffer.concat(blocks), format, warnings };
    },

    /** Resolves to the warnings. */
    async convert(from: string, to: string, options: ConvertOptions = {}) {
      const capture = await openCapture(path(from), options);
      try {
        const tuned = shift(capture, options.shift ?? 0);
        const iq = options.resample ? resample(tuned, options.resample) : tuned;
        await writeCapture(path(to), iq, { ...options, format: options.to });
        return capture.info.warnings;
      } finally {
        await capture.close();
      }
    },
  };
}
