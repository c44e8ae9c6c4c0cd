import { drawPanel, type Plane } from "../axes.js";
import type { Subject } from "../subject.js";
import { extent, marginals } from "../survey/density.js";
import { type Box, element, type Point, pathThrough } from "../svg.js";
import { theme } from "../theme.js";

/** Where an empty bin is drawn, in powers of ten: just under the panel. */
const EMPTY = -0.5;

const powerOfTen = (exponent: number) => `${10 ** (exponent % 3)}${["", "k", "M", "G", "T"][Math.floor(exponent / 3)]}`;

/** The counts are logarithmic, so that a few clipped samples show beside millions of quiet ones. */
export function drawHistogram({ survey }: Subject, box: Box): string {
  const { size, reach } = survey.density;
  const { i, q } = marginals(survey.density);
  const limit = 1.06 * extent(survey.density);
  const edge = (bin: number) => ((2 * bin) / size - 1) * reach;

  const steps = ({ x, y }: Plane, counts: Float64Array, colour: string) => {
    const tops = [...counts].flatMap((count, bin): Point[] => {
      const top = y(count > 0 ? Math.log10(count) : EMPTY);
      return [bin, bin + 1].map((side) => [x(edge(side)), top]);
    });
    const d = pathThrough([[x(-reach), y(EMPTY)], ...tops, [x(reach), y(EMPTY)]]);
    return element("path", { d, fill: colour, "fill-opacity": 0.14, stroke: colour, "stroke-width": 1.2 });
  };
  const panel = {
    title: "Histogram",
    x: { label: "Value (full scale is 1)", domain: [-limit, limit] as const },
    y: {
      label: "Samples",
      domain: [0.8 * EMPTY, Math.log10(Math.max(10, ...i, ...q)) + 0.3] as const,
      format: powerOfTen,
    },
    legend: [
      { name: "I", colour: theme.first },
      { name: "Q", colour: theme.second },
    ],
    draw: (plane: Plane) => [steps(plane, q, theme.second), steps(plane, i, theme.first)],
  };
  return drawPanel(panel, box, "histogram");
}
