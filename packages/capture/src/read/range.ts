import { IqError } from "@bin/dsp";
import {
  cutInfo,
  formatCount,
  option,
  type rangeOf,
  SampleReader,
  type SampleSource,
  type Task,
} from "@bin/dsp/internal";
import { FileBytes } from "../sources/file-bytes.js";
import { aboutFile } from "../system/errors.js";
import type { Input } from "./input.js";

export type Range = ReturnType<typeof rangeOf>;

export function nothingThere(name: string, start: number, samples: number): IqError {
  if (samples === 0) return new IqError("empty", `${name}: the input holds no whole sample`);
  const has = `the input has only ${formatCount(samples, "sample")}`;
  return new IqError("empty", `${name}: ${option("start")} is at sample ${start}, but ${has}`);
}

export function requireIq({ name, contents: { layout } }: Input): void {
  if (!layout) return;
  const wanted = layout.real && layout.channels <= 2 ? "I/Q" : "I/Q from one receiver";
  throw new IqError("not-iq", `${name}: this is ${layout.what}, not ${wanted}`);
}

/** The samples of one range of an input. Closing them closes the input. */
export function readRange(
  input: Input,
  { start, length }: Range,
  scale: SampleSource["scale"],
  task: Task,
): SampleSource {
  const { name, info, source, live, formatWatch, close } = input;
  if (info.samples !== undefined && start >= info.samples) throw nothingThere(name, start, info.samples);
  const bytes = info.format.value.sampleBytes;
  const reader = new SampleReader(source, input.contents.segments, info.format.value, task);
  let skipped: number | undefined;
  let done = 0;
  /** So many samples are only counted, as their reader takes them from the file for itself. */
  let lent = 0;

  /** Lends the samples, if they are one run of a plain file and nothing needs to see them go by. */
  async function lend() {
    if (info.samples === undefined || formatWatch?.isSettled === false) return undefined;
    const run = await reader.leftInRun();
    const held = run >= (info.samples - start) * bytes ? source.hold?.() : undefined;
    if (!held) return undefined;
    lent = info.samples - start;
    return {
      bytes: new FileBytes({ name, fd: held.fd, position: source.reader.offset, length: run }),
      release: held.release,
    };
  }

  const read: SampleSource["read"] = async (target, borrow) => {
    if (done === length) return 0;
    try {
      skipped ??= await reader.skip(start);
      const loan = borrow && done === 0 && (await lend());
      if (loan) borrow(loan);
      const room = target.subarray(0, Math.min(target.length, (length - done) * bytes));
      const isLent = done < lent;
      const samples = await (isLent ? reader.skip(Math.min(room.length / bytes, lent - done)) : reader.read(room));
      if (!isLent) formatWatch?.add(target.subarray(0, samples * bytes), (start + done) * bytes);
      done += samples;
      if (samples === 0 || done === length) formatWatch?.warn();
      if (done > 0) return samples;
      task.signal.throwIfAborted();
      throw nothingThere(name, start, skipped);
    } catch (error) {
      throw aboutFile(name, error);
    }
  };
  return { name, info: cutInfo(info, start, length), scale, live, task, read, close };
}
