import { type Axis, drawPanel, type Plane } from "../axes.js";
import { levelRange } from "../pixels.js";
import { type Box, element, type Point, pathThrough } from "../svg.js";
import { theme } from "../theme.js";

export interface LevelChart {
  readonly id: string;
  readonly title: string;
  readonly x: Axis;
  readonly yLabel: string;
  /** In dBFS, one for each pixel across. */
  readonly means: readonly number[];
  readonly peaks: readonly number[];
  readonly overlay?: readonly string[];
}

/** A mean level and the peak above it. */
export function drawLevelChart({ id, title, x, yLabel, means, peaks, overlay = [] }: LevelChart, box: Box): string {
  const [low, high] = levelRange(means, Math.max(...peaks), 0.01);
  const margin = (high - low) / 12;
  const domain = [low - margin, high + margin] as const;

  const trace = ({ y }: Plane, levels: readonly number[], colour: string, fillOpacity: number) => {
    const bottom = box.y + box.height + 2;
    // Neighbours that show one value become one point, so that a short capture is a curve and not a staircase.
    const points: Point[] = [];
    for (let first = 0, pixel = 1; pixel <= levels.length; pixel++) {
      if (levels[pixel] === levels[first]) continue;
      const height = Math.min(bottom, y(levels[first]!));
      const flat = pixel - first > 8 || first === 0 || pixel === levels.length;
      for (const at of flat ? [first + 0.5, pixel - 0.5] : [(first + pixel) / 2]) points.push([box.x + at, height]);
      first = pixel;
    }
    const area: Point[] = [[box.x, bottom], ...points, [box.x + box.width, bottom]];
    return [
      element("path", { d: pathThrough(area), fill: colour, "fill-opacity": fillOpacity }),
      element("path", {
        d: pathThrough(points),
        fill: "none",
        stroke: colour,
        "stroke-width": 1.2,
        "stroke-linejoin": "bevel",
      }),
    ];
  };
  const legend = [
    { name: "mean", colour: theme.first },
    { name: "peak", colour: theme.second },
  ];
  const draw = (plane: Plane) => [
    ...trace(plane, peaks, theme.second, 0.1),
    ...trace(plane, means, theme.first, 0.2),
    ...overlay,
  ];
  return drawPanel({ title, x, y: { label: yLabel, domain }, legend, draw }, box, id);
}
