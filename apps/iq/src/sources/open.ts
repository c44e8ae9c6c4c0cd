import { fstatSync, readFileSync, type Stats, statSync } from "node:fs";
import { openFile } from "@bin/stream/node";
import type { Job } from "../cli/job.js";
import { aboutFile, IqError, UsageError } from "../errors.js";
import { compressionOf } from "./load-compression.js";
import type { Tuning } from "./rtl-tcp.js";
import type { Source } from "./source.js";
import type { Names } from "./unpacked.js";

const FILE_HEAD_BYTES = 65536;

/** Whether a file on stdin is unread, so that its offsets are the input's and we can seek. Only Linux tells. */
function stdinIsAtStart(): boolean {
  try {
    return /^pos:\s+0$/m.test(readFileSync("/proc/self/fdinfo/0", "latin1"));
  } catch {
    return false;
  }
}

async function openLocal(names: Names, stats: Stats, job: Job, options: SourceOptions): Promise<Source> {
  const { name, path } = names;
  if (stats.isDirectory()) throw new IqError(`${name}: this is a folder, not a file`);
  job.inputs.push(stats);

  // Files under /proc have contents but no size.
  if (stats.isFile() && stats.size > 0 && (path !== undefined || stdinIsAtStart())) {
    const reader = await openFile(path ?? 0, { blocking: true });
    const start = new Uint8Array(FILE_HEAD_BYTES);
    const head = start.subarray(0, await reader.readInto(start));
    await reader.seek(0);
    if (options.plain || !(await compressionOf(head))) {
      return { ...names, head, size: reader.size, reader, close: () => reader.close() };
    }
    await reader.close();
  }
  return (await import("./stream.js")).openStream(names, stats, options.insists ?? false, job);
}

interface SourceOptions extends Tuning {
  /** The file is known to hold samples, so a start that looks compressed is chance. */
  readonly plain?: boolean;
  /** The user has named the sample format, which overrules a refusal that is based on content. */
  readonly insists?: boolean;
}

/** Opens a path, `-` or an rtl_tcp address, unpacking gzip and zstd. A file opened here is safe from being overwritten. */
export async function openSource(path: string, job: Job, options: SourceOptions = {}): Promise<Source> {
  const tuning: Tuning = options;
  if (/^rtl_tcp:/i.test(path)) return (await import("./rtl-tcp.js")).openRtlTcp(path, tuning, job);
  if (tuning.gain !== undefined || tuning.ppm !== undefined) {
    throw new UsageError("--gain and --ppm set a receiver, so they need an rtl_tcp://host:port input");
  }
  if (/^[a-z][\w-]+:\/\//i.test(path))
    throw new UsageError(`${path}: the only address iq reads is rtl_tcp://host:port`);
  if (path === "") throw new UsageError("the input's name is empty");

  const names = path === "-" || path === "/dev/stdin" ? { name: "stdin" } : { name: path, path, fileName: path };
  try {
    return await openLocal(names, names.path === undefined ? fstatSync(0) : statSync(path), job, options);
  } catch (error) {
    throw aboutFile(names.name, error);
  }
}
