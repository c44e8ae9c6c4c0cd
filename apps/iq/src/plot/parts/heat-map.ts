import { interpolateInferno } from "d3-scale-chromatic";
import type { Box, Image } from "./shapes.js";

/** Inferno rises evenly in lightness, so equal steps look equal, in grey too. */
const palette = Buffer.from(
  Array.from({ length: 256 }, (_, shade) => interpolateInferno(shade / 255).slice(1)).join(""),
  "hex",
);

/** An image that fills `box`. `shades` has a value for each pixel, row by row from the top: 0 is cold and 255 hot. */
export function heatMap(box: Box, shades: Uint8ClampedArray): Image {
  const rgb = new Uint8Array(3 * shades.length);
  for (let pixel = 0; pixel < shades.length; pixel++) {
    const colour = 3 * shades[pixel]!;
    rgb[3 * pixel] = palette[colour]!;
    rgb[3 * pixel + 1] = palette[colour + 1]!;
    rgb[3 * pixel + 2] = palette[colour + 2]!;
  }
  return { type: "image", box, rgb };
}
