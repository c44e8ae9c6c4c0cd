import { level, shares } from "../parts/pixels.js";
import type { Box, Shape } from "../parts/shapes.js";
import { frequencyAxis, type Subject } from "../parts/subject.js";
import { drawLevelChart } from "./level-chart.js";

export function drawSpectrum(subject: Subject, box: Box): Shape {
  const { spectrum } = subject.survey;
  const { peaks } = subject.survey.spectrogram;
  const { starts, each } = shares(peaks.length, box.width, 0.5, peaks.length + 0.5);
  const levels = (bins: Float32Array | Float64Array) =>
    starts.map((start) => level(Math.max(...bins.subarray(start, start + each)) * spectrum.noiseBandwidth));
  const axes = { x: frequencyAxis(subject), yLabel: "Level (dBFS)" };
  return drawLevelChart(
    { id: "spectrum", title: "Spectrum", ...axes, means: levels(spectrum.power), peaks: levels(peaks) },
    box,
  );
}
