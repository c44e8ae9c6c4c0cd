import { scaleLinear } from "d3-scale";
import { type Axis, verticalTicks, widestLabel } from "../parts/axes.js";
import { heatMap } from "../parts/heat-map.js";
import { type Box, type Shape, text } from "../parts/shapes.js";
import { styles } from "../parts/theme.js";

/** The room that a colour bar takes to the right of its panel. */
export const COLOUR_BAR_ROOM = 112;
const WIDTH = 16;

export function drawColourBar(axis: Axis, panel: Box): Shape {
  const box = { x: panel.x + panel.width + 14, y: panel.y, width: WIDTH, height: panel.height };
  const shades = new Uint8ClampedArray(WIDTH * box.height);
  for (let row = 0; row < box.height; row++)
    shades.fill(255 * (1 - row / (box.height - 1)), row * WIDTH, (row + 1) * WIDTH);
  const y = scaleLinear(axis.domain, [box.y + box.height, box.y]);
  const ticks = verticalTicks(axis, box.height);
  const left = box.x + WIDTH + 6;
  const shapes = [
    heatMap(box, shades),
    ...ticks.map(({ value, label }) => text(label, [left, y(value) + 5], styles.label)),
    text(axis.label, [left + widestLabel(ticks) + 22, box.y + box.height / 2], {
      ...styles.label,
      anchor: "middle",
      sideways: true,
    }),
  ];
  return { type: "group", id: "colour-bar", shapes };
}
