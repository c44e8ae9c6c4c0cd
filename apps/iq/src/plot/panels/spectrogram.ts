import { drawPanel } from "../parts/axes.js";
import { heatMap } from "../parts/heat-map.js";
import { level, levelRange, shares } from "../parts/pixels.js";
import type { Box, Shape } from "../parts/shapes.js";
import { frequencyAxis, type Subject, timeAxis } from "../parts/subject.js";
import { drawAnnotations } from "./annotations.js";
import { drawColourBar } from "./colour-bar.js";

/** A narrower range would paint plain noise in hot colours. */
const LEAST_DECIBELS = 30;

/** Once a pixel is longer than this many FFTs, a burst may be a speck, so it is drawn at least this many pixels wide. */
const LONG_PIXEL = 4;
const SHORTEST_MARK = 3;

/** Keeps the greater of each pair of powers, given as their bits, which sort as they do. On noise, an `if` takes many times as long. */
function raise(peaks: Int32Array, powers: Int32Array): void {
  for (let row = 0; row < peaks.length; row++) {
    const lead = peaks[row]! - powers[row]!;
    peaks[row]! -= lead & (lead >> 31);
  }
}

/** Each pixel's level in dBFS, row by row from the top. A tone reads as its power. */
function pixelLevels({ survey }: Subject, { width, height }: Box): Float32Array {
  const { spectrum, hop } = survey;
  const { columns } = survey.spectrogram;
  // A frame stands for the hop around its middle.
  const columnAt = (sample: number) => (sample - (spectrum.windowLength - hop) / 2) / (hop * columns.unitsPerColumn);
  const long = survey.samples / width > LONG_PIXEL * spectrum.windowLength;
  const across = shares(columns.count, width, columnAt(0), columnAt(survey.samples), long ? SHORTEST_MARK : 1);
  // A bin is centred on its frequency, so the axis begins half a bin into the first.
  const half = columns.rows / spectrum.power.length / 2;
  const up = shares(columns.rows, height, half, columns.rows + half);
  const levels = new Float32Array(width * height);
  const bits = new Int32Array(columns.values.buffer);
  const columnOf = (index: number) => bits.subarray(index * columns.rows, (index + 1) * columns.rows);
  const merged = new Float32Array(columns.rows);
  const mergedBits = new Int32Array(merged.buffer);
  for (const [x, first] of across.starts.entries()) {
    mergedBits.set(columnOf(first));
    for (let index = first + 1; index < first + across.each; index++) raise(mergedBits, columnOf(index));
    for (let y = 0; y < height; y++) {
      let most = 0;
      for (let row = up.starts[y]!, end = row + up.each; row < end; row++) most = Math.max(most, merged[row]!);
      levels[(height - 1 - y) * width + x] = level(most * spectrum.noiseBandwidth);
    }
  }
  return levels;
}

export function drawSpectrogram(subject: Subject, box: Box): Shape[] {
  const levels = pixelLevels(subject, box);
  const { spectrogram, spectrum } = subject.survey;
  const highest = level(spectrogram.peaks.reduce((most, power) => Math.max(most, power)) * spectrum.noiseBandwidth);
  const some = Array.from({ length: 20_000 }, (_, index) => levels[(index * 104_729) % levels.length]!);
  const [noise, high] = levelRange(some, highest, 0.2, LEAST_DECIBELS);
  // Just under the noise, so that its shape shows faintly.
  const low = noise - 2;
  const shades = new Uint8ClampedArray(levels.length);
  for (let pixel = 0; pixel < levels.length; pixel++) shades[pixel] = (255 * (levels[pixel]! - low)) / (high - low);

  const panel = {
    id: "spectrogram",
    title: "Spectrogram",
    x: timeAxis(subject),
    y: frequencyAxis(subject),
    draw: () => [heatMap(box, shades), ...drawAnnotations(subject, box, true)],
  };
  return [drawPanel(panel, box), drawColourBar({ label: "Level (dBFS)", domain: [low, high] }, box)];
}
