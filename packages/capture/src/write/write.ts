import { type FormatName, type IqStream, measure } from "@bin/dsp";
import { Encoder, formatCount, type SampleSource, sampleOptions, sourceOf } from "@bin/dsp/internal";
import { type Destination, nameOf, pathOf } from "../output/destination.js";
import { COPY_SAMPLES } from "../output/output.js";
import { withOutputs } from "../output/outputs.js";
import { checkNamedSettings, checkOutputName } from "../read/facts.js";
import { isReceiver } from "../sources/open.js";
import { retuningLabels } from "../sources/receiver/labels.js";
import { writerAt } from "./destination.js";
import { writeInPlace } from "./in-place.js";
import type { ContainerName, WriteOptions } from "./options.js";
import { record } from "./record.js";

/** What {@link writeCapture} wrote. */
export interface Written {
  readonly container: ContainerName;
  readonly format: FormatName;
  readonly samples: number;
  /** Values that lay outside the format's range. */
  readonly saturated: number;
  /** Those of the whole pipeline. */
  readonly warnings: readonly string[];
}

export function writeSource(
  source: SampleSource,
  to: Destination,
  options: WriteOptions,
  isRetuned = false,
): Promise<Written> {
  const { task } = source;
  return withOutputs(source, options.force, async (outputs) => {
    const writer = writerAt(to, options);
    const from = source.info.format.value;
    const asked = sampleOptions(options);
    const format = writer.chooseFormat(to, asked.format, from);
    const scale = options.scale === undefined ? undefined : asked.scale;
    const sha512 = format === from ? source.info.sha512 : undefined;
    const info = { ...source.info, sha512, format: { ...source.info.format, value: format } };
    const sink = await (await writer.load())(to, info, outputs, task);
    checkOutputName(pathOf(to), info, task);
    if (isReceiver(source.name)) checkNamedSettings(pathOf(to), info, task);

    const container = writer.name as ContainerName;
    if (container === "wav" && isRetuned) {
      const loss = "a WAV holds only the first frequency; SigMF would keep them all";
      task.warn("metadata", `${nameOf(to)}: the capture retunes, but ${loss}`);
    }
    const written = await writeInPlace(source, format, sink);
    if (written !== undefined) {
      await sink.finish(written);
      return { container, format: format.name, samples: written, saturated: 0, warnings: task.warnings };
    }

    const encoder = new Encoder(source, format, scale, COPY_SAMPLES);
    const samples = await record(source, encoder, { to, outputs, sink, format });
    encoder.warnOfLoss(nameOf(to));
    const { movedAt } = retuningLabels(info, samples, task);
    if (movedAt !== undefined && (container !== "sigmf" || !info.centerFrequency)) {
      const advice = container === "sigmf" ? "its annotations tell more" : "SigMF would keep each frequency";
      const retuned = `the receiver was retuned after ${formatCount(movedAt, "sample")}`;
      task.warn("metadata", `${nameOf(to)}: ${retuned}, and the rest is not labelled with its frequency; ${advice}`);
    }
    return { container, format: format.name, samples, saturated: encoder.saturated, warnings: task.warnings };
  });
}

/**
 * Writes a stream to a file, in the container and format that its name asks for. The file appears only when it is
 * complete. From a live input, what has arrived is kept whatever happens.
 *
 * It converts a large file on two threads, unless the program has been bundled. To write bare samples to a Node stream,
 * pipe {@link toBytes} into it.
 * @example
 * await writeCapture("channel.sigmf", resample(shift(capture, 30e3), 50e3));
 */
export const writeCapture = (to: Destination, iq: IqStream, options: WriteOptions = {}): Promise<Written> =>
  measure(iq, (input) => writeSource(sourceOf(input), to, options, input.info.isRetuned), options);
