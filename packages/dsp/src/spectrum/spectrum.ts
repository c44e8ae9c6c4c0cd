import { IqError, option } from "../base/errors.js";
import type { TaskOptions } from "../base/task.js";
import { plural } from "../base/text.js";
import { floatBlocks } from "../stream/blocks.js";
import { consume, type IqStream } from "../stream/iq-stream.js";
import { checkFrames } from "./check.js";
import { fftSizeAdvice } from "./fft-size.js";
import { type SpectrumReport, spectrumReport } from "./report.js";
import { SharedAnalysis, type StartHelper } from "./shared-analysis.js";

export interface SpectrumOptions extends TaskOptions {
  /** Samples in each FFT: a power of two from 16 to 262,144. The default is 1,024. */
  readonly fft?: number | undefined;
}

/** As `spectrum`, but a long stream is shared with a second thread. */
export function spectrumWith(startHelper: StartHelper | undefined, iq: IqStream, options: SpectrumOptions) {
  return consume(iq, options, async (source): Promise<SpectrumReport> => {
    const { name, info, task } = source;
    const size = options.fft ?? 1024;
    const advice = fftSizeAdvice(size);
    if (advice) throw new IqError("bad-option", `${option("fft", size)}: ${advice}`);
    const analysis = await SharedAnalysis.create({ size, hop: size / 2 }, startHelper);
    let samples = 0;
    for await (const block of floatBlocks(source)) {
      analysis.push(block);
      samples += block.length / 2;
    }
    const { spectrum } = await analysis.end();
    checkFrames(spectrum, source);
    if (samples < size) {
      const count = plural(samples, "sample");
      task.warn("doubtful", `${name}: only ${count}, so they were padded with zeros to one FFT of ${size}`);
    }
    return { ...spectrumReport(spectrum, info, samples), warnings: task.warnings };
  });
}

/**
 * Reads a stream to its end, and averages its power spectrum by Welch's method.
 * @example
 * const { peaks, noiseFloorPsdDb } = await spectrum(iq, { fft: 4096 });
 */
export const spectrum = (iq: IqStream, options: SpectrumOptions = {}): Promise<SpectrumReport> =>
  spectrumWith(undefined, iq, options);
