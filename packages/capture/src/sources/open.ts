import { type BigIntStats, closeSync, fstatSync, openSync, readFileSync, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { IqError } from "@bin/dsp";
import { option, type Task } from "@bin/dsp/internal";
import { openFile } from "@bin/stream/node";
import { aboutFile } from "../system/errors.js";
import { holdInputs } from "../system/open-inputs.js";
import { compressionOf } from "./load-compression.js";
import type { ReceiverSettings } from "./receiver/settings.js";
import type { Source } from "./source.js";
import type { Names } from "./unpacked.js";

/** A path, a dongle such as `rtlsdr:`, an address such as `rtl_tcp://host:1234`, or a Node stream such as `process.stdin`. */
export type CaptureInput = string | Readable;

const FILE_HEAD_BYTES = 65536;

export const isReceiver = (input: CaptureInput): boolean =>
  typeof input === "string" && /^(rtl_tcp|rtlsdr):/i.test(input);

/** Whether a file on stdin is unread, so that its offsets are the input's and we can seek. Only Linux tells. */
function stdinIsAtStart(): boolean {
  try {
    return /^pos:\s+0$/m.test(readFileSync("/proc/self/fdinfo/0", "latin1"));
  } catch {
    return false;
  }
}

/** The file behind an input, if it has one. */
function statsOf(input: CaptureInput): BigIntStats | undefined {
  if (typeof input === "string") return statSync(input, { bigint: true });
  return "fd" in input && input.fd === 0 ? fstatSync(0, { bigint: true }) : undefined;
}

const isStream = (input: CaptureInput): input is Readable => typeof (input as Readable)?.pipe === "function";

const canReread = (stats: BigIntStats | undefined) => stats !== undefined && (stats.isFile() || stats.isBlockDevice());

/** Whether an input is a pipe, a device or a receiver, as far as can be told without opening it. */
export function isLive(input: CaptureInput): boolean {
  try {
    return isReceiver(input) || !canReread(statsOf(input));
  } catch {
    return false;
  }
}

/** Closes a caller's stream, also if a failure came before it was opened as a source. */
export function discardInput(input: CaptureInput): void {
  // A stream that is still opening its file may yet fail, and would end the process if nothing listened.
  if (isStream(input)) input.on("error", () => {}).destroy();
}

interface SourceOptions extends ReceiverSettings {
  /** The file is known to hold samples, so a start that looks compressed is chance. */
  readonly plain?: boolean;
  /** The user has named the sample format, which overrules a refusal that is based on content. */
  readonly insists?: boolean;
}

async function openPlain(names: Names): Promise<Source> {
  const fd = names.path === undefined ? 0 : openSync(names.path, "r");
  const holders = new Set<object>();
  function newHolder() {
    const release = () => {
      if (holders.delete(release) && holders.size === 0 && names.path !== undefined) closeSync(fd);
    };
    holders.add(release);
    return { fd, release };
  }
  const { release } = newHolder();
  const hold = () => (holders.size > 0 ? newHolder() : undefined);
  try {
    const reader = await openFile(fd, { blocking: true });
    const start = new Uint8Array(FILE_HEAD_BYTES);
    const head = start.subarray(0, await reader.readInto(start));
    await reader.seek(0);
    return { ...names, head, size: reader.size, reader, hold, close: () => reader.close().finally(release) };
  } catch (error) {
    release();
    throw error;
  }
}

async function openLocal(
  input: CaptureInput,
  name: string,
  stats: BigIntStats | undefined,
  task: Task,
  options: SourceOptions,
) {
  if (stats?.isDirectory()) throw new IqError("bad-input", `${name}: this is a folder, not a file`);
  const path = typeof input === "string" ? input : undefined;
  const names = { name, path, fileName: path, live: !canReread(stats) };

  // Files under /proc have contents but no size.
  if (stats?.isFile() && stats.size > 0 && (path !== undefined || stdinIsAtStart())) {
    const file = await openPlain(names);
    if (options.plain || !(await compressionOf(file.head))) return file;
    await file.close();
  }
  const { openStream, streamOf } = await import("./stream.js");
  const stream = typeof input === "string" ? streamOf(input, stats!) : input;
  return openStream(names, stream, options.insists ?? false, task);
}

/** Opens an input, unpacking gzip and zstd. Until it is closed, a file is safe from being overwritten. */
export async function openSource(input: CaptureInput, task: Task, options: SourceOptions = {}): Promise<Source> {
  const isName = typeof input === "string";
  if (isName && /^rtlsdr:/i.test(input)) return (await import("./dongle.js")).openDongle(input, options, task);
  if (isName && isReceiver(input)) return (await import("./rtl-tcp.js")).openRtlTcp(input, options, task);
  const setting = (["gain", "ppm", "biasTee", "directSampling"] as const).find(
    (key) => (options[key] ?? false) !== false,
  );
  if (setting) {
    const need = "such settings need an rtl_tcp://host:port or rtlsdr: input";
    throw new IqError("bad-option", `${option(setting)} is for a receiver; ${need}`);
  }
  if (isName && /^[a-z][\w-]+:\/\//i.test(input)) {
    throw new IqError("bad-option", `${input}: the only address iq reads is rtl_tcp://host:port; a dongle is rtlsdr:`);
  }
  if (input === "") throw new IqError("bad-option", "the input's name is empty");
  if (!isName && !isStream(input)) {
    throw new IqError("bad-option", "an input is a path, rtlsdr:, an rtl_tcp address or a Node stream");
  }

  const name = isName ? input : "fd" in input && input.fd === 0 ? "stdin" : "stream";
  let release = () => {};
  try {
    const stats = statsOf(input);
    if (stats) release = holdInputs([stats]);
    const source: Source = await openLocal(input, name, stats, task, options);
    const close = () => {
      // At once, since a step that throws on its arguments cannot wait for the close.
      release();
      return source.close();
    };
    return { ...source, close };
  } catch (error) {
    release();
    throw aboutFile(name, error);
  }
}
