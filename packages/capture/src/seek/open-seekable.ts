import { cutInfo, formatCount, rangeOf, type SampleSource, sampleOptions, supervised, Task } from "@bin/dsp/internal";
import { type CaptureInfo, infoOf } from "../read/info.js";
import { type Input, openInput } from "../read/input.js";
import type { OpenOptions } from "../read/open.js";
import { nothingThere, type Range, readRange, requireIq } from "../read/range.js";
import type { CaptureInput } from "../sources/open.js";
import { canSeek, type FileSource } from "../sources/seeking.js";
import { aboutFile } from "../system/errors.js";
import { type SeekableCapture, seekableCopy, seekableOver } from "./copy.js";
import { Runs } from "./runs.js";

export interface SeekableOptions extends OpenOptions {
  /** Called before an input that cannot seek is copied, which takes as long as reading it. */
  readonly onCopy?: (() => void) | undefined;
}

async function inPlace(input: Input, file: FileSource, range: Range, source: SampleSource) {
  const { name, task, close } = source;
  const runs = await Runs.find(file, input.contents.segments, task);
  const bytes = input.info.format.value.sampleBytes;
  const all = Math.floor(runs.bytes / bytes);
  if (range.start >= all) throw nothingThere(name, range.start, all);
  if (runs.bytes % bytes > 0 && range.start + range.length > all) {
    const dropped = `dropped the last ${formatCount(runs.bytes % bytes, "byte")}`;
    task.warn("cut-short", `${name}: the input ends in the middle of a sample; ${dropped}`);
  }
  const samples = Math.min(range.length, all - range.start);
  return seekableOver(source, samples, (position, target) => runs.read(range.start * bytes + position, target), close);
}

/**
 * Opens a capture for reading in any order. A plain file is read where it lies, in any container. A pipe or a
 * compressed file is first copied to a temporary file. `description` is what `openCapture` gives as `info`.
 * @example
 * const samples = await openSeekable("samples/demo_433.92M_250k.cu8");
 * (await stats(slice(samples, { length: { seconds: 0.1 } })).finally(samples.close)).samples // 25000
 */
export async function openSeekable(
  from: CaptureInput,
  options: SeekableOptions = {},
): Promise<SeekableCapture & { readonly description: CaptureInfo }> {
  const task = new Task();
  const stopListening = task.listen(options);
  let input: Input | undefined;
  try {
    const { scale } = sampleOptions(options);
    input = await openInput(from, options, task);
    requireIq(input);
    const range = rangeOf(options, input.info.sampleRate?.value);
    const source = readRange(input, range, scale, task);
    let samples: SeekableCapture;
    if (canSeek(input.source)) samples = await inPlace(input, input.source, range, source);
    else {
      options.onCopy?.();
      const copy = await seekableCopy(supervised(source));
      const { close } = input;
      samples = { ...copy, close: () => copy.close().finally(close) };
    }
    try {
      task.throwFault();
    } catch (error) {
      await samples.close();
      throw error;
    }
    const length = samples.info.samples;
    return { ...samples, description: infoOf(input, { ...cutInfo(source.info, 0, length), samples: length }, task) };
  } catch (error) {
    await input?.close();
    throw input ? aboutFile(input.name, error) : error;
  } finally {
    stopListening();
  }
}
