import { cutInfo, plural, type Scale, sampleBytes, scaleOption, supervised, Task } from "@bin/dsp/internal";
import { type CaptureInfo, infoOf } from "../read/info.js";
import { type Input, openInput } from "../read/input.js";
import type { OpenOptions } from "../read/open.js";
import { nothingThere, type Range, rangeOf, readRange, requireIq } from "../read/range.js";
import type { CaptureInput } from "../sources/open.js";
import { canSeek, type FileSource } from "../sources/seeking.js";
import { aboutFile } from "../system/errors.js";
import { type OpenSeekable, seekableCopy } from "./copy.js";
import { Runs } from "./runs.js";

export interface SeekableOptions extends OpenOptions {
  /** Called before an input that cannot seek is copied, which takes as long as reading it. */
  readonly onCopy?: (() => void) | undefined;
}

async function inPlace(input: Input, file: FileSource, range: Range, scale: Scale, task: Task): Promise<OpenSeekable> {
  const { name, close } = input;
  const runs = await Runs.find(file, input.contents.segments, task);
  const bytes = sampleBytes(input.info.format.value);
  const all = Math.floor(runs.bytes / bytes);
  if (range.start >= all) throw nothingThere(name, range.start, all);
  if (runs.bytes % bytes > 0 && range.start + range.length > all) {
    const dropped = `dropped the last ${plural(runs.bytes % bytes, "byte")}`;
    task.warn("cut-short", `${name}: the input ends in the middle of a sample; ${dropped}`);
  }
  const samples = Math.min(range.length, all - range.start);
  const info = { ...cutInfo(input.info, range.start, range.length), samples };
  return { name, info, scale, close, readAt: (start, target) => runs.read((range.start + start) * bytes, target) };
}

/**
 * Opens a capture for reading in any order. A plain file is read where it lies, in any container. A pipe or a
 * compressed file is first copied to a temporary file.
 */
export async function openSeekable(
  from: CaptureInput,
  options: SeekableOptions = {},
): Promise<OpenSeekable & { readonly description: CaptureInfo }> {
  const task = new Task();
  const stopListening = task.listen(options);
  let input: Input | undefined;
  try {
    const scale = scaleOption(options.scale);
    input = await openInput(from, options, task);
    requireIq(input);
    const range = rangeOf(options, input.info.sampleRate?.value);
    let samples: OpenSeekable;
    if (canSeek(input.source)) samples = await inPlace(input, input.source, range, scale, task);
    else {
      options.onCopy?.();
      const copy = await seekableCopy(supervised(readRange(input, range, scale, task)));
      const { close } = input;
      samples = { ...copy, close: () => copy.close().finally(close) };
    }
    try {
      task.throwFault();
    } catch (error) {
      await samples.close();
      throw error;
    }
    return { ...samples, description: infoOf(input, samples.info, task) };
  } catch (error) {
    await input?.close();
    throw input ? aboutFile(input.name, error) : error;
  } finally {
    stopListening();
  }
}
