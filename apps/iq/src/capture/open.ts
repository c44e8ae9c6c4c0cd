import type { Job } from "../cli/job.js";
import { plural } from "../cli/text.js";
import { toSamples } from "../cli/units.js";
import { type Contents, frameBytes, type NameClaims } from "../containers/container.js";
import { claimsOfName } from "../containers/file-name.js";
import { archiveReader, isZip, readerFor, readers } from "../containers/table.js";
import { aboutFile, IqError, UsageError } from "../errors.js";
import { sampleBytes } from "../samples/format.js";
import { scales } from "../samples/scale.js";
import { openSource } from "../sources/open.js";
import type { Source } from "../sources/source.js";
import { applyStages } from "../stages/apply.js";
import type { Capture, CaptureInfo } from "./capture.js";
import { cutInfo } from "./cut.js";
import { settleFacts, settleTuning } from "./facts.js";
import type { InputOptions } from "./flags.js";
import type { FormatWatch } from "./format-watch.js";
import { SampleReader } from "./sample-reader.js";

/** An input whose header has been read, and nothing more. */
export interface Input {
  readonly name: string;
  readonly info: CaptureInfo;
  readonly contents: Contents;
  readonly nameClaims: NameClaims;
  /** Where the samples are. */
  readonly source: Source;
  /** Present when no header gives the format. */
  readonly formatWatch?: FormatWatch;
  close(): Promise<void>;
}

/** Opens anything that iq can describe, I/Q or not. */
export async function openInput(path: string, options: InputOptions, job: Job): Promise<Input> {
  const located = readers.reduce<string | undefined>((found, reader) => found ?? reader.locate?.(path), undefined);
  const insists = options.from !== undefined;
  let source = await openSource(located ?? path, job, { ...options, insists });
  let contents: Contents | undefined;
  const close = async () => {
    await source.close();
    await contents?.source?.close();
  };
  try {
    const flag = { format: options.from, sampleRate: options.rate, centerFrequency: options.freq };
    const zip = isZip(source)
      ? await (await import("../containers/archive/open-zip.js")).openZip(source, insists, job)
      : undefined;
    source = zip?.source ?? source;
    const name = source.fileName === undefined ? {} : claimsOfName(source.fileName);
    const container = zip?.members ? archiveReader : await readerFor(source);
    contents = await (await container.load())(source, job, { ...options, name, members: zip?.members });
    if (options.recording !== undefined && contents.recordings === undefined) {
      throw new UsageError(`${source.name}: --recording chooses within a SigMF archive, and this is not one`);
    }
    if (options.from && contents.layout) {
      job.warn(`${source.name}: this is ${contents.layout.what}; reading it as I/Q, since --from says so`);
      contents = { ...contents, layout: undefined };
    }

    const header = { format: source.format, ...contents };
    const facts = settleFacts({ flag, header, name }, source.name, job);
    const { dataBytes, layout, extra, checksum } = contents;
    const samples =
      dataBytes === undefined ? undefined : Math.floor(dataBytes / frameBytes(facts.format.value, layout));
    const info = {
      container: container.name,
      ...facts,
      samples,
      ...settleTuning(contents, facts, source.name, job),
      sha512: checksum?.bytes === dataBytes ? checksum?.sha512 : undefined,
      extra,
    };
    const isBare = container.name === "raw" && header.format === undefined && layout === undefined;
    const isWatched = isBare && (facts.format.origin === "assumed" || options.checkFormat);
    const formatWatch = isWatched
      ? await (await import("./format-watch.js")).watchFormat(source, facts.format, job)
      : undefined;
    formatWatch?.warn();
    return {
      name: source.name,
      info,
      contents,
      nameClaims: name,
      source: contents.source ?? source,
      formatWatch,
      close,
    };
  } catch (error) {
    await close();
    job.signal.throwIfAborted();
    throw aboutFile(source.name, error);
  }
}

async function readRange(input: Input, options: InputOptions, job: Job): Promise<Capture> {
  const { name, info, source } = input;
  const { layout } = input.contents;
  if (layout) {
    const wanted = layout.real && layout.channels <= 2 ? "I/Q" : "I/Q from one receiver";
    throw new IqError(`${name}: this is ${layout.what}, not ${wanted}; iq info describes it`);
  }
  const rate = info.sampleRate?.value;
  const start = options.start ? toSamples(options.start, rate, "--start") : 0;
  let length = options.length ? toSamples(options.length, rate, "--length") : Infinity;
  if (length === 0) throw new UsageError("--length must be at least one sample");

  const nothingThere = (samples: number) =>
    new IqError(
      samples === 0
        ? `${name}: the input holds no whole sample`
        : `${name}: --start is at sample ${start}, but the input has only ${plural(samples, "sample")}`,
    );
  if (info.samples !== undefined && start >= info.samples) throw nothingThere(info.samples);

  const bytes = sampleBytes(info.format.value);
  const reader = new SampleReader(source, input.contents.segments, bytes, job);
  const cut = cutInfo(info, start, length);
  const total = cut.samples ?? (length === Infinity ? undefined : length);
  let skipped: number | undefined;
  let done = 0;
  job.progress.restart();

  return {
    name,
    info: cut,
    scale: options.scale ?? scales.osmosdr,
    close: input.close,
    likelierFormat: input.formatWatch?.likelierFormat,
    async read(target) {
      if (done === length) return 0;
      try {
        skipped ??= await reader.skip(start);
        await job.checkpoint();
        const samples = await reader.read(target.subarray(0, Math.min(target.length, (length - done) * bytes)));
        input.formatWatch?.add(target.subarray(0, samples * bytes), (start + done) * bytes);
        done += samples;
        if (samples === 0 || done === length) input.formatWatch?.warn();
        job.progress.update(done, total);
        if (done > 0) return samples;
        job.signal.throwIfAborted();
        throw nothingThere(skipped);
      } catch (cause) {
        const error = aboutFile(name, cause);
        if (!job.live || done === 0 || !(error instanceof IqError)) throw error;
        // What has arrived cannot be had again, so the fault ends the input and the command goes on.
        if (!job.signal.aborted) job.fail(new IqError(`${error.message}; kept the first ${plural(done, "sample")}`));
        length = done;
        return 0;
      }
    },
  };
}

/** Opens an input, cuts it to --start and --length, runs the stages, hands it to `work`, and closes it. */
export async function withCapture<T>(
  path: string,
  options: InputOptions,
  job: Job,
  work: (capture: Capture) => Promise<T>,
): Promise<T> {
  const input = await openInput(path, options, job);
  let capture: Capture | undefined;
  try {
    capture = await applyStages(await readRange(input, options, job), options, job);
    return await work(capture);
  } finally {
    await (capture ?? input).close();
  }
}
