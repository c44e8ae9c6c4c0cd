import { type Axis, drawPanel, type Scales } from "../parts/axes.js";
import { levelRange } from "../parts/pixels.js";
import { area, type Box, lines, type Point, type Shape } from "../parts/shapes.js";
import { colours } from "../parts/theme.js";

export interface LevelChart {
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly yLabel: string;
  /** In dBFS, one for each pixel across. */
  readonly means: readonly number[];
  readonly peaks: readonly number[];
  readonly overlay?: readonly Shape[];
}

const LEAST_DECIBELS = 15;
const MOST_HEADROOM = 4;
/** A longer run of equal levels is drawn flat. */
const LONGEST_POINT = 8;

/** Neighbours that show one value become one point, so that a short capture is a curve and not a staircase. */
function curve(levels: readonly number[], left: number, height: (level: number) => number): Point[] {
  const points: Point[] = [];
  for (let first = 0, pixel = 1; pixel <= levels.length; pixel++) {
    if (levels[pixel] === levels[first]) continue;
    const flat = pixel - first > LONGEST_POINT || first === 0 || pixel === levels.length;
    for (const at of flat ? [first + 0.5, pixel - 0.5] : [(first + pixel) / 2])
      points.push([left + at, height(levels[first]!)]);
    first = pixel;
  }
  return points;
}

/** The axis ends just above the highest peak, even where silence leaves only one level to show. */
export function levelDomain(means: readonly number[], peaks: readonly number[]): [number, number] {
  const [quiet, high] = levelRange(means, Math.max(...peaks), 0.01, 0);
  const low = Math.min(quiet, high - LEAST_DECIBELS);
  const margin = (high - low) / 12;
  return [low - margin, high + Math.min(margin, MOST_HEADROOM)];
}

/** A mean level and the peak above it. */
export function drawLevelChart({ means, peaks, yLabel, overlay = [], ...panel }: LevelChart, box: Box): Shape {
  const bottom = box.y + box.height + 2;
  const trace = ({ y }: Scales, levels: readonly number[], colour: string, opacity: number) => {
    const points = curve(levels, box.x, (level) => Math.min(bottom, y(level)));
    return [
      area([[box.x, bottom], ...points, [box.x + box.width, bottom]], colour, opacity),
      lines([points], colour, 1.2),
    ];
  };
  return drawPanel(
    {
      ...panel,
      y: { label: yLabel, domain: levelDomain(means, peaks) },
      legend: { mean: colours.first, peak: colours.second },
      draw: (scales) => [
        ...trace(scales, peaks, colours.second, 0.08),
        ...trace(scales, means, colours.first, 0.22),
        ...overlay,
      ],
    },
    box,
  );
}
