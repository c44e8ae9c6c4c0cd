import { Task, type TaskOptions } from "../base/task.js";
import { cutInfo } from "../metadata/cut.js";
import type { SampleInfo } from "../metadata/info.js";
import { sampleBytes } from "../samples/format.js";
import type { Scale } from "../samples/scale.js";
import { type IqStream, iqStream } from "../stream/iq-stream.js";
import { type SampleSource, supervised } from "../stream/source.js";

/** Samples that can be read in any order, as often as is wanted, and by several readers at once. */
export interface Seekable {
  /** For messages. */
  readonly name: string;
  readonly info: SampleInfo & { readonly samples: number };
  readonly scale: Scale;
  /** Fills `target` with samples in their own format, from sample `start` on. They must all lie within the capture. */
  readAt(start: number, target: Uint8Array): Promise<void>;
}

/** From sample `start` to just before `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The samples of a span, as `openCapture` would give that range. */
export function streamOf(samples: Seekable, { start, end }: Span, options: TaskOptions = {}): IqStream {
  const { name, scale } = samples;
  const info = cutInfo(samples.info, start, end - start);
  const bytes = sampleBytes(info.format.value);
  const task = new Task();
  function open(): SampleSource {
    let next = start;
    async function read(target: Uint8Array): Promise<number> {
      const count = Math.min(Math.floor(target.length / bytes), end - next);
      await samples.readAt(next, target.subarray(0, count * bytes));
      next += count;
      return count;
    }
    const reopen = async () => open();
    return supervised({ name, info, scale, task, live: false, read, reopen, close: async () => {} });
  }
  const stopListening = task.listen(options);
  return iqStream({ ...open(), close: async () => stopListening() });
}
