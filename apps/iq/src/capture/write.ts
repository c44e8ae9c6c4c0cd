import type { Job } from "../cli/job.js";
import { formatCount, plural } from "../cli/text.js";
import type { SampleSink } from "../containers/container.js";
import { writerFor } from "../containers/table.js";
import { IqError } from "../errors.js";
import { withOutputs } from "../output/outputs.js";
import { Converter } from "../samples/converter.js";
import { LARGE_BLOCK_SAMPLES, type SampleFormat, sampleBytes } from "../samples/format.js";
import type { Capture } from "./capture.js";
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
    const writer = writerFor(path, options.container);
    const from = capture.info.format.value;
    const format = writer.chooseFormat(path, options.to, from);
    const info = { ...capture.info, format: { ...capture.info.format, value: format } };
    const sink = await (await writer.load())(path, info, outputs, job);
    checkOutputName(path, info, job);

    const converter = new Converter(from, format, capture.scale, LARGE_BLOCK_SAMPLES);
    let samples = 0;
    for (let count = await capture.read(converter.input); count > 0; count = await capture.read(converter.input)) {
      const block = converter.convert(count);
      try {
        await sink.write(block);
        samples += count;
        if (job.live) outputs.markIrreplaceable();
      } catch (error) {
        if (!job.live || !(error instanceof IqError)) throw error;
        if (path !== "-") samples += await salvage(sink, block, sampleBytes(format));
        if (samples === 0) throw error;
        job.fail(new IqError(`${error.message}; kept the first ${plural(samples, "sample")}`));
        break;
      }
    }
    outputs.releaseReserve();
    await sink.finish(samples);

    const { saturated } = converter;
    if (saturated > 0) {
      job.warn(
        `${path === "-" ? "stdout" : path}: ${formatCount(saturated)} of ${plural(samples * 2, "value")} saturated, ` +
          `being outside ${format.name}'s range; a float format would keep them`,
      );
    }
    return { format, samples, saturated };
  });
}

/** The line that tells the user what was written. */
export const summary = (path: string, { samples, format }: Written): string =>
  `Wrote ${plural(samples, "sample")} of ${format.name} to ${path}`;
