import type { Job } from "../cli/job.js";
import { writers } from "../containers/table.js";
import { type Outputs, withOutputs } from "../output/outputs.js";
import { Converter } from "../samples/converter.js";
import type { SampleFormat } from "../samples/format.js";
import type { Capture } from "./capture.js";

export interface WriteOptions {
  readonly to?: SampleFormat;
  readonly force?: boolean;
}

export interface Written {
  readonly format: SampleFormat;
  readonly samples: number;
  /** Values that lay outside the format's range. */
  readonly saturated: number;
}

/** Writes a capture to `path`, in the container that the name asks for. */
export function writeCapture(capture: Capture, path: string, options: WriteOptions, job: Job): Promise<Written> {
  return withOutputs(options, job, async (outputs: Outputs) => {
    const writer = writers.find((candidate) => candidate.matches(path))!;
    const from = capture.info.format.value;
    const format = writer.chooseFormat(path, options.to, from);
    const info = { ...capture.info, format: { ...capture.info.format, value: format } };
    const sink = await (await writer.load())(path, info, outputs, job);

    const converter = new Converter(from, format, capture.scale);
    let samples = 0;
    for (let count = await capture.read(converter.input); count > 0; count = await capture.read(converter.input)) {
      await sink.write(converter.convert(count));
      samples += count;
    }
    await sink.finish(samples);
    return { format, samples, saturated: converter.saturated };
  });
}
