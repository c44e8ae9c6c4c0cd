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

/** Gives memory for a segment, and uses it again once it is given back. Only a helper's is shared, as that is slower to copy. */
function memoryPools(inputBytes: number, outputBytes: number) {
  type Memory = { input: Uint8Array; output: ArrayBufferLike };
  const [ownPool, sharedPool]: [Memory[], Memory[]] = [[], []];
  // This thread is done with one input before it reads the next, so the same one can stay in the cache.
  const ownInput = new Uint8Array(inputBytes);
  const create = (isShared: boolean): Memory =>
    isShared
      ? { input: new Uint8Array(new SharedArrayBuffer(inputBytes)), output: new SharedArrayBuffer(outputBytes) }
      : { input: ownInput, output: new ArrayBuffer(outputBytes) };
  return (helper: Helper | undefined) => {
    const pool = helper ? sharedPool : ownPool;
    const memory = pool.pop() ?? create(helper !== undefined);
    return { ...memory, giveBack: () => void pool.push(memory) };
  };
}

/** The segment with its bytes in memory. If their file has shrunk since they were counted, what is left is the last segment. */
function loaded(segment: Segment, { name, info, task }: SampleSource): Segment {
  if (segment.bytes instanceof Uint8Array) return segment;
  const bytes = new Uint8Array(segment.bytes.length);
  const count = segment.bytes.copyTo(bytes);
  if (count === bytes.length) return { ...segment, bytes };
  task.warn("cut-short", `${name}: the input was cut short while it was being read`);
  return { ...segment, bytes: bytes.subarray(0, count - (count % info.format.value.sampleBytes)), isLast: true };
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
): AsyncGenerator<Result, void> {
  const { info, scale, task } = source;
  const settings = { ...given, format: info.format.value.name, scale };
  const { step, overlap, outputBytes = 0 } = job.layout(settings);
  const size = info.format.value.sampleBytes;
  const memoryFor = memoryPools(size * (step + overlap), outputBytes);
  const waiting: { segment: Segment; giveBack(): void; result?: Result; answered?: Promise<unknown> }[] = [];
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
    let runHere = await job.prepare(settings);
    let carried: Uint8Array = new Uint8Array(0);
    for (let index = 0, isLast = false; !isLast; index++) {
      await startHelpers(index * step);
      // Answers arrive only between turns of the event loop.
      if (helpers.length > 0) await nextTurn();
      const helper = helpers.find((one) => one?.hasRoom);

      const { input, output, giveBack } = memoryFor(helper);
      input.set(carried);
      const { filled, fault } = await fill(source, input, carried.length, (lent) => (loan = lent));
      carried = input.subarray(size * step);
      isLast = filled < input.length;
      // With a loan, `input` has served only to count the samples.
      const bytes = (loan?.bytes.subarray(index * size * step) ?? input).subarray(0, filled);
      const segment = { index, bytes, output, isLast };

      const entry: (typeof waiting)[number] = { segment, giveBack };
      waiting.push(entry);
      try {
        if (!helper) entry.result = runHere(segment);
        else entry.answered = helper.run(segment).then((result) => (entry.result = result as Result | undefined));
      } catch (error) {
        // The file may have shrunk. The segment is done again in its turn, as when a helper fails.
        if (!loan) throw error;
        runHere = await job.prepare(settings);
      }

      const mostWaiting = isLast ? 0 : MOST_WAITING * (helpers.length + 1);
      while (waiting[0]?.result || waiting.length > mostWaiting) {
        const { segment, giveBack, answered, result = (await answered) as Result | undefined } = waiting.shift()!;
        if (result) yield result;
        else {
          // `runHere` may have gone past a segment that comes back undone.
          const undone = loaded(segment, source);
          yield (await job.prepare(settings))(undone);
          if (undone.isLast !== segment.isLast) return;
        }
        giveBack();
      }
      if (fault) throw fault.error;
    }
  } finally {
    await Promise.all(helpers.map((helper) => helper?.stop()));
    loan?.release();
  }
}
