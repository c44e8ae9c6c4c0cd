import { plural } from "../base/text.js";
import { CellReader } from "../filters/envelope.js";
import type { Spectrogram } from "../spectrum/analyser.js";
import { checkFrames } from "../spectrum/check.js";
import { SharedAnalysis, type StartHelper } from "../spectrum/shared-analysis.js";
import type { Spectrum } from "../spectrum/welch.js";
import { floatBlocks } from "../stream/blocks.js";
import type { SampleSource } from "../stream/source.js";
import { coarsened, type Density, DensityRecorder } from "./density.js";
import { PowerRecorder, type PowerTrace } from "./power.js";

/** All that the pictures need, in a size that does not depend on the capture's. */
export interface Survey {
  readonly samples: number;
  readonly nonFiniteSamples: number;
  readonly spectrum: Spectrum;
  readonly spectrogram: Spectrogram;
  /** Samples from one FFT frame to the next. */
  readonly hop: number;
  readonly power: PowerTrace;
  readonly density: Density;
}

export interface SurveyOptions {
  readonly fftSize?: number;
  readonly startHelper?: StartHelper;
}

/** A capture up to this long is read whole first, and then measured more finely to suit its length. */
const SHORT = 2 ** 20;
/** The least number of columns wanted from a short capture. */
const COLUMNS = 2048;

/** Reads a capture once, without needing to know its length. */
export async function survey(source: SampleSource, settings: SurveyOptions): Promise<Survey> {
  const options = { ...settings, samples: source.info.samples };
  const opening: Float32Array[] = [];
  let samples = 0;
  let recorder: Recorder | undefined;
  for await (const block of floatBlocks(source)) {
    samples += block.length / 2;
    if (recorder) recorder.push(block);
    else opening.push(block.slice());
    if (!recorder && samples >= SHORT) recorder = await startRecorder(SHORT, options, opening.splice(0));
  }
  const result = await (recorder ?? (await startRecorder(samples, options, opening))).end();
  checkFrames(result.spectrum, source);
  if (result.nonFiniteSamples > 0) {
    const count = plural(result.nonFiniteSamples, "NaN or infinite sample");
    source.task.warn("non-finite", `${source.name}: ${count} could not be drawn`);
  }
  return result;
}

interface Recorder {
  push(block: Float32Array): void;
  end(): Promise<Survey>;
}

/** Knowing the whole capture's `samples` saves work, and changes nothing. */
async function startRecorder(
  length: number,
  options: SurveyOptions & { samples?: number },
  opening: Float32Array[],
): Promise<Recorder> {
  // The square root shares the blur evenly between time and frequency.
  const size = options.fftSize ?? Math.max(16, 2 ** Math.round(Math.log2(length) / 2));
  const finest = Math.max(1, Math.floor((length - size) / COLUMNS), size >> 8);
  const hop = length >= SHORT ? size / 2 : Math.min(size / 2, finest);
  const frames = Math.floor(((options.samples ?? 0) - size) / hop) + 1;
  const analysis = await SharedAnalysis.create({ size, hop, spectrogram: { frames } }, options.startHelper);
  const reader = new CellReader(length >= SHORT ? 256 : 4 * Math.max(1, Math.floor(length / COLUMNS / 8)));
  const power = new PowerRecorder(reader);
  const density = new DensityRecorder(reader);

  const addCells = (cells: number) => {
    power.add(cells);
    density.add(cells);
  };
  const push = (block: Float32Array) => {
    analysis.push(block);
    for (const cells of reader.push(block)) addCells(cells);
  };
  const end = async (): Promise<Survey> => {
    if (reader.end() > 0) addCells(1);
    const { samples, nonFiniteSamples } = reader;
    const levels = { power: power.end(), density: coarsened(density.end(), samples) };
    const { spectrum, spectrogram } = await analysis.end();
    return { samples, nonFiniteSamples, spectrum, spectrogram: spectrogram!, hop, ...levels };
  };
  for (const block of opening) push(block);
  return { push, end };
}
