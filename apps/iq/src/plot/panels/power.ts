import { level, shares } from "../parts/pixels.js";
import type { Box, Shape } from "../parts/shapes.js";
import { type Subject, timeAxis } from "../parts/subject.js";
import { drawAnnotations } from "./annotations.js";
import { drawLevelChart } from "./level-chart.js";

/** Annotations are drawn here only when there is no spectrogram above to carry them. */
export function drawPower(subject: Subject, box: Box, alone: boolean): Shape {
  const { samples, power } = subject.survey;
  const { starts, each } = shares(power.means.length, box.width, 0, samples / power.samplesPerColumn);
  const share = (powers: Float32Array, start: number) => powers.subarray(start, start + each);
  return drawLevelChart(
    {
      id: "power",
      title: "Power over time",
      x: timeAxis(subject),
      yLabel: "Power (dBFS)",
      means: starts.map((start) => level(share(power.means, start).reduce((sum, value) => sum + value) / each)),
      peaks: starts.map((start) => level(Math.max(...share(power.peaks, start)))),
      overlay: alone ? drawAnnotations(subject, box, false) : [],
    },
    box,
  );
}
