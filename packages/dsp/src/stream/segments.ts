// The one way to use more cores: cut a stream into overlapping segments, do a job on each, and take the results in order.

import { nextTurn } from "../base/task.js";
import type { Helper, Segment } from "../base/threads.js";
import type { FormatName } from "../samples/format.js";
import type { Scale } from "../samples/scale.js";
import type { Loan, SampleSource } from "./source.js";

interface Layout {
  /** Segments start so many samples apart. */
  readonly step: number;
  /** The samples that a segment shares with the next. */
  readonly overlap: number;
  readonly outputBytes?: number;
}

interface SampleSettings {
  readonly format: FormatName;
  readonly scale: Scale;
}

/** Work that any thread can do on any segment. Its settings and results are plain data, as they pass between threads. */
export interface SegmentJob<Settings extends object, Result extends object> {
  /** A worker finds the job by this. */
  readonly name: string;
  /** One thread does all the reading and uses all the results, so more than this would only wait for it. */
  readonly mostThreads: number;
  layout(settings: Settings & SampleSettings): Layout;
  /** Runs once in each thread. Its function gets segments in rising order, and no result may depend on which those are. */
  prepare(settings: Settings & SampleSettings): Promise<(segment: Segment) => Result>;
}

/** So many segments for each thread may be under way. That bounds the memory if a helper is slow. */
const MOST_WAITING = 4;

/** Reads until `bytes` is full from `filled` on, or the source ends. If reading fails, the samples before that still count. */
async function fill(source: SampleSource, bytes: Uint8Array, filled: number, borrow: (loan: Loan) => void) {
  const size = source.info.format.value.sampleBytes;
  try {
    for (let samples = 1; samples > 0 && filled < bytes.length; filled += size * samples) {
      samples = await source.read(bytes.subarray(filled), borrow);
    }
    return { filled };
  } catch (error) {
    return { filled, fault: { error } };
  }
}

/**
 * Reads a source, and yields the job's result for each segment, in order. A result holds until the next is asked for.
 *
 * If the task has threads and the stream is long, a segment goes to a helper that has room for it. This thread does the rest,
 * and any that a helper fails at. So a broken helper costs only time, and a fault of the job's own is thrown from here.
 */
export async function* inSegments<Settings extends object, Result extends object>(
  source: SampleSource,
  job: SegmentJob<Settings, Result>,
  given: Settings,
): AsyncGenerator<Result, void, void> {
  const { info, scale, task } = source;
  const settings = { ...given, format: info.format.value.name, scale };
  const { step, overlap, outputBytes = 0 } = job.layout(settings);
  const size = info.format.value.sampleBytes;
  // This thread's segments use no shared memory, which is slower to copy. They all have one input, which stays in the cache.
  const own = new Uint8Array(size * (step + overlap));
  const spareInputs: Uint8Array[] = [];
  const spareOutputs = { own: [] as ArrayBufferLike[], shared: [] as ArrayBufferLike[] };
  const waiting: { segment: Segment; input: Uint8Array; result?: Result; answered?: Promise<unknown> }[] = [];
  const helpers: (Helper | undefined)[] = [];
  let loan: Loan | undefined;

  async function startHelpers(samples: number) {
    const { threads } = task;
    if (!threads || samples < threads.leastSamples) return;
    const count = Math.min(threads.count, job.mostThreads) - 1;
    while (helpers.length < count) helpers.push(await threads.start(job.name, settings));
  }

  try {
    await startHelpers(info.samples ?? 0);
    const runHere = await job.prepare(settings);
    let carried: Uint8Array = new Uint8Array(0);
    for (let index = 0, isLast = false; !isLast; index++) {
      await startHelpers(index * step);
      // Answers arrive only between turns of the event loop.
      if (helpers.length > 0) await nextTurn();
      const helper = helpers.find((one) => one?.hasRoom);

      const input = helper && !loan ? (spareInputs.pop() ?? new Uint8Array(new SharedArrayBuffer(own.length))) : own;
      input.set(carried);
      const { filled, fault } = await fill(source, input, carried.length, (lent) => (loan = lent));
      carried = input.subarray(size * step);
      isLast = filled < input.length;
      const output = helper
        ? (spareOutputs.shared.pop() ?? new SharedArrayBuffer(outputBytes))
        : (spareOutputs.own.pop() ?? new ArrayBuffer(outputBytes));
      const bytes = (loan?.bytes.subarray(index * size * step) ?? input).subarray(0, filled);
      const segment = { index, bytes, output, isLast };

      const entry: (typeof waiting)[number] = { segment, input };
      waiting.push(entry);
      if (!helper) entry.result = runHere(segment);
      else entry.answered = helper.run(segment).then((result) => (entry.result = result as Result | undefined));

      const mostWaiting = isLast ? 0 : MOST_WAITING * (helpers.length + 1);
      while (waiting[0]?.result || waiting.length > mostWaiting) {
        const { segment, input, answered, result = (await answered) as Result | undefined } = waiting.shift()!;
        const present = "present" in segment.bytes ? segment.bytes.present() : Infinity;
        if (present < segment.bytes.length) {
          task.warn("cut-short", `${source.name}: the input was cut short while it was being read`);
          const bytes = segment.bytes.subarray(0, present - (present % size));
          return yield (await job.prepare(settings))({ ...segment, bytes, isLast: true });
        }
        // `runHere` may have gone past a segment that comes back undone.
        yield result ?? (await job.prepare(settings))(segment);
        if (input !== own) spareInputs.push(input);
        spareOutputs[answered ? "shared" : "own"].push(segment.output);
      }
      if (fault) throw fault.error;
    }
  } finally {
    await Promise.all(helpers.map((helper) => helper?.stop()));
    loan?.release();
  }
}
