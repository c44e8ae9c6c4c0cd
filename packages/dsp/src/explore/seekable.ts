import { IqError, option } from "../base/errors.js";
import { Task, type TaskOptions } from "../base/task.js";
import { formatCount } from "../base/text.js";
import { cutInfo } from "../metadata/cut.js";
import { type RangeOptions, rangeOf } from "../metadata/extent.js";
import type { SampleInfo } from "../metadata/info.js";
import { bareInfo } from "../metadata/tuning.js";
import type { FormatName } from "../samples/format.js";
import { formatOption, scaleOption } from "../samples/options.js";
import { type IqStream, iqStream } from "../stream/iq-stream.js";
import { type SampleSource, supervised } from "../stream/source.js";
import type { StreamInfo } from "../stream/stream-info.js";

/**
 * Samples that can be read in any order, as often as is wanted, and by several readers at once. They must not change.
 * @example
 * const bytes = Int8Array.of(0, 0, 64, 0);
 * const readAt = async (start, target) => target.set(bytes.subarray(2 * start, 2 * start + target.length));
 * (await stats(slice({ info: { format: "cs8", samples: 2 }, readAt }, { start: 1 }))).i.mean // 0.5
 */
export interface Seekable {
  readonly info: Partial<StreamInfo> & { readonly format: FormatName; readonly samples: number };
  /** Only for a live input, whose `info.samples` grows: the first sample that is still kept. It may grow too. */
  readonly oldest?: number | undefined;
  /** Fills `target` with samples in their own format, from sample `start` on. They must all lie within the capture. */
  readAt(start: number, target: Uint8Array): Promise<void>;
}

/** From sample `start` to just before `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const nameOf = ({ info }: Seekable): string => info.name ?? "samples";

export function spanOf(seekable: Seekable, range: RangeOptions): Span {
  const { samples, sampleRate } = seekable.info;
  const { start, length } = rangeOf(range, sampleRate);
  if (start < samples) return { start, end: Math.min(start + length, samples) };
  const has = `the input has only ${formatCount(samples, "sample")}`;
  throw new IqError("empty", `${nameOf(seekable)}: ${option("start")} is at sample ${start}, but ${has}`);
}

function wholeInfo({ info }: Seekable): SampleInfo {
  const { samples, firstSample, startTime, annotations = [], sections = [], extra } = info;
  const fact = <T>(value: T | undefined) => (value === undefined ? undefined : { value, origin: "header" as const });
  const facts = {
    format: fact(formatOption(info.format))!,
    centerFrequency: fact(info.centerFrequency),
    startTime: fact(startTime),
  };
  return { ...bareInfo(info), ...facts, samples, firstSample, annotations, sections, extra };
}

/**
 * A range of the samples as a stream, with its metadata cut to fit. Closing the stream leaves them open.
 * @example
 * const samples = await toSeekable(generate({ sampleRate: 1e6, length: 5000 }));
 * (await stats(slice(samples, { start: { seconds: 0.004 } })).finally(samples.close)).samples // 1000
 */
export function slice(seekable: Seekable, options: RangeOptions & TaskOptions = {}): IqStream {
  const { start, end } = spanOf(seekable, options);
  const info = cutInfo(wholeInfo(seekable), start, end - start);
  const [name, scale, bytes] = [nameOf(seekable), scaleOption(seekable.info.scale), info.format.value.sampleBytes];
  const task = new Task();
  function open(): SampleSource {
    let next = start;
    async function read(target: Uint8Array): Promise<number> {
      const count = Math.min(Math.floor(target.length / bytes), end - next);
      await seekable.readAt(next, target.subarray(0, count * bytes));
      next += count;
      return count;
    }
    const reopen = async () => open();
    return supervised({ name, info, scale, task, live: false, read, reopen, close: async () => {} });
  }
  const stopListening = task.listen(options);
  return iqStream({ ...open(), close: async () => stopListening() });
}
