import { CellReader } from "../../dsp/envelope.js";
import { coarsened, type Density, DensityRecorder } from "./density.js";
import { PowerRecorder, type PowerTrace } from "./power.js";
import { type Spectrogram, SpectrogramRecorder } from "./spectrogram.js";

/** All that the pictures need, in a size that does not depend on the capture's. */
export interface Survey {
  readonly samples: number;
  readonly nonFiniteSamples: number;
  readonly spectrogram: Spectrogram;
  readonly power: PowerTrace;
  readonly density: Density;
}

/** A capture up to this long is read whole first, and then measured more finely to suit its length. */
const SHORT = 2 ** 20;
/** The least number of columns wanted from a short capture. */
const COLUMNS = 2048;

/** Reads a capture once, without needing to know its length. */
export async function survey(blocks: AsyncIterable<Float32Array>, fftSize: number | undefined): Promise<Survey> {
  const opening: Float32Array[] = [];
  let samples = 0;
  let recorder: Recorder | undefined;
  for await (const block of blocks) {
    samples += block.length / 2;
    if (recorder) recorder.push(block);
    else opening.push(block.slice());
    if (!recorder && samples >= SHORT) recorder = await startRecorder(SHORT, fftSize, opening.splice(0));
  }
  return (recorder ?? (await startRecorder(samples, fftSize, opening))).end();
}

interface Recorder {
  push(block: Float32Array): void;
  end(): Survey;
}

async function startRecorder(length: number, fftSize: number | undefined, opening: Float32Array[]): Promise<Recorder> {
  // The square root shares the blur evenly between time and frequency.
  const size = fftSize ?? Math.max(16, 2 ** Math.round(Math.log2(length) / 2));
  const hop = length >= SHORT ? size / 2 : Math.max(1, Math.min(size / 2, Math.floor((length - size) / COLUMNS)));
  const spectrogram = await SpectrogramRecorder.create(size, hop);
  const reader = new CellReader(4 * Math.max(1, Math.floor(length / COLUMNS / 8)));
  const power = new PowerRecorder(reader);
  const density = new DensityRecorder(reader);

  const push = (block: Float32Array) => {
    spectrogram.push(block);
    for (const cells of reader.push(block)) {
      power.add(cells);
      density.add(cells);
    }
  };
  const end = (): Survey => {
    const rest = reader.end();
    if (rest > 0) {
      power.add(1, rest / reader.cellSize);
      density.add(1);
    }
    const { samples, nonFiniteSamples } = reader;
    return {
      samples,
      nonFiniteSamples,
      spectrogram: spectrogram.end(),
      power: power.end(),
      density: coarsened(density.end(), samples),
    };
  };
  for (const block of opening) push(block);
  return { push, end };
}
