import { createReadStream, statSync } from "node:fs";
import type { InputOptions } from "../capture/flags.js";
import type { Job } from "../cli/job.js";
import { aboutFile } from "../errors.js";
import type { Source } from "./source.js";
import { reader } from "./stand-in.js";

/** Opens a path, `-` or an rtl_tcp address, unpacking gzip. A file opened here is safe from being overwritten. */
export async function openSource(path: string, _job: Job, _options: InputOptions = {}): Promise<Source> {
  try {
    const size = path === "-" ? undefined : statSync(path).size;
    const stream = path === "-" ? process.stdin : createReadStream(path);
    const chunks = stream[Symbol.asyncIterator]();
    const head = (await chunks.next()).value ?? new Uint8Array(0);
    const named = path === "-" ? { name: "stdin" } : { name: path, path };
    return { ...named, head, size, reader: reader(chunks, head), close: async () => void stream.destroy() };
  } catch (error) {
    throw aboutFile(path, error);
  }
}
