import type { Job } from "../cli/job.js";
import { formatCount, plural } from "../cli/text.js";
import type { SampleSink } from "../containers/container.js";
import { IqError, OutputClosed } from "../errors.js";
import { withOutputs } from "../output/outputs.js";
import { Converter } from "../samples/converter.js";
import { LARGE_BLOCK_SAMPLES, type SampleFormat, sampleBytes } from "../samples/format.js";
import { RoundingLoss } from "../samples/rounding-loss.js";
import type { Capture } from "./capture.js";
import { checkDestination } from "./destination.js";
import { checkOutputName } from "./facts.js";

export interface WriteOptions {
  readonly to?: SampleFormat;
  readonly container?: string;
  readonly force?: boolean;
}

export interface Written {
  readonly format: SampleFormat;
  readonly samples: number;
  /** Values that lay outside the format's range. */
  readonly saturated: number;
}

/** Writes as much of a block that did not fit as there is room for. Returns how many samples that was. */
async function salvage(sink: SampleSink, block: Uint8Array, bytes: number): Promise<number> {
  let done = 0;
  try {
    while (done < block.length) {
      const piece = block.subarray(done, done + 256 * bytes);
      await sink.write(piece);
      done += piece.length;
    }
  } catch {
    // The caller reports the first failure, which had the same cause.
  }
  return done / bytes;
}

/** Writes a capture to `path`, in the container that the name asks for. */
export function writeCapture(capture: Capture, path: string, options: WriteOptions, job: Job): Promise<Written> {
  return withOutputs(options, job, async (outputs) => {
    const writer = checkDestination(path, options, job);
    const from = capture.info.format.value;
    const format = writer.chooseFormat(path, options.to, from);
    const sha512 = format === from ? capture.info.sha512 : undefined;
    const info = { ...capture.info, sha512, format: { ...capture.info.format, value: format } };
    const sink = await (await writer.load())(path, info, outputs, job);
    checkOutputName(path, info, job);

    const converter = new Converter(from, format, capture.scale, LARGE_BLOCK_SAMPLES);
    const loss = RoundingLoss.of(from, format, capture.scale);
    let samples = 0;
    let fault: IqError | undefined;
    let unwritten: Uint8Array | undefined;
    try {
      for (let count = await capture.read(converter.input); count > 0; count = await capture.read(converter.input)) {
        loss?.add(converter.input, count);
        unwritten = converter.convert(count);
        await sink.write(unwritten);
        unwritten = undefined;
        samples += count;
        if (job.live) outputs.markIrreplaceable();
      }
    } catch (error) {
      // A live recording is finished whatever stopped it, even the end of a listing that is printed beside it.
      const listingClosed = error instanceof OutputClosed && !unwritten;
      if (!job.live || !(error instanceof IqError || listingClosed)) throw error;
      if (unwritten && path !== "-") samples += await salvage(sink, unwritten, sampleBytes(format));
      if (samples === 0) throw error;
      outputs.markIrreplaceable();
      if (error instanceof IqError) fault = error;
    }
    outputs.releaseReserve();
    try {
      samples = (await sink.finish(samples)) ?? samples;
    } finally {
      if (fault) job.fail(new IqError(`${fault.message}; kept the first ${plural(samples, "sample")}`));
    }

    const { saturated } = converter;
    if (saturated > 0) {
      job.warn(
        `${path === "-" ? "stdout" : path}: ${formatCount(saturated)} of ${plural(samples * 2, "value")} saturated, ` +
          `being outside ${format.name}'s range; a float format would keep them`,
      );
    }
    if (loss?.losesMost) {
      job.warn(
        `${path === "-" ? "stdout" : path}: most of the signal is lost, being weaker than one step of ${format.name}; ` +
          "a wider format would keep it",
      );
    }
    return { format, samples, saturated };
  });
}

/** The line that tells the user what was written. */
export const summary = (path: string, { samples, format }: Written): string =>
  `Wrote ${plural(samples, "sample")} of ${format.name} to ${path}`;
