import type { FormatName, IqStream, ScaleName, TaskOptions } from "@bin/dsp";
import { iqStream, type SampleSource, scaleOption, supervised, Task } from "@bin/dsp/internal";
import type { CaptureInput } from "../sources/open.js";
import { type CaptureInfo, infoOf } from "./info.js";
import { type Input, type InputOptions, openInput } from "./input.js";
import { type RangeOptions, rangeOf, readRange, requireIq } from "./range.js";

export interface OpenOptions extends InputOptions, RangeOptions, TaskOptions {
  /** How cu8 maps to float. The default is `osmosdr`: (x - 127.4) / 128. */
  readonly scale?: ScaleName | undefined;
}

export interface Capture extends IqStream {
  /** Describes the range that will be read. */
  readonly info: CaptureInfo;
  /** For samples with no header: another format that those seen so far plainly have. */
  likelierFormat(): FormatName | undefined;
  /** Only needed if the capture is not read. */
  close(): Promise<void>;
}

async function open(input: CaptureInput, options: OpenOptions, task: Task): Promise<[Input, SampleSource]> {
  const scale = scaleOption(options.scale);
  const opened = await openInput(input, options, task);
  try {
    requireIq(opened);
    const range = rangeOf(options, opened.info.sampleRate?.value);
    const source = readRange(opened, range, scale, task);
    const canReopen = typeof input === "string" && !opened.live;
    const reopen = canReopen ? async () => (await open(input, options, task))[1] : undefined;
    const total = source.info.samples ?? (range.length === Infinity ? undefined : range.length);
    return [opened, supervised({ ...source, reopen }, total)];
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/**
 * Opens a capture in any container, and reads its header. Reading it to the end, or leaving the loop, closes it.
 * @example
 * const capture = await openCapture("door_433.92M_250k.cu8", { start: { seconds: 1.5 }, length: 4096 });
 * for await (const block of capture) console.log(block.length / 2);
 */
export async function openCapture(input: CaptureInput, options: OpenOptions = {}): Promise<Capture> {
  const task = new Task();
  const stopListening = task.listen(options);
  try {
    await task.checkpoint({});
    const [opened, source] = await open(input, options, task);
    const close = () => source.close().finally(stopListening);
    return Object.assign(iqStream({ ...source, close }), {
      info: infoOf(opened, source.info, task),
      likelierFormat: () => opened.formatWatch?.likelierFormat()?.name,
      close,
    });
  } catch (error) {
    stopListening();
    throw error;
  }
}
