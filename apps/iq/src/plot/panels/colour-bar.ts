import { scaleLinear } from "d3-scale";
import { type Axis, sideways, verticalTicks } from "../axes.js";
import { heatMap } from "../heat-map.js";
import { type Box, text } from "../svg.js";
import { theme } from "../theme.js";

/** The room that a colour bar takes to the right of its panel. */
export const COLOUR_BAR_ROOM = 100;
const WIDTH = 16;

export function drawColourBar(axis: Axis, panel: Box): string {
  const box = { x: panel.x + panel.width + 14, y: panel.y, width: WIDTH, height: panel.height };
  const shades = Uint8ClampedArray.from(
    { length: WIDTH * box.height },
    (_, pixel) => 255 * (1 - Math.floor(pixel / WIDTH) / (box.height - 1)),
  );
  const y = scaleLinear(axis.domain, [box.y + box.height, box.y]);
  return [
    heatMap(box, shades),
    ...verticalTicks(axis, box.height).map(({ value, label }) =>
      text(label, box.x + WIDTH + 6, y(value) + 5, { fill: theme.label }),
    ),
    sideways(axis.label, box.x + WIDTH + 60, box.y + box.height / 2),
  ].join("\n");
}
