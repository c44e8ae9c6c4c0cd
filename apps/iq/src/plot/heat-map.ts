import { interpolateInferno } from "d3-scale-chromatic";
import { encode } from "fast-png";
import { type Box, element } from "./svg.js";

/** Inferno rises evenly in lightness, so equal steps look equal, in grey too. */
const palette = Array.from({ length: 256 }, (_, index) => [
  ...Buffer.from(interpolateInferno(index / 255).slice(1), "hex"),
]);

/** An image that fills `box`. `shades` has a value for each of its pixels, row by row from the top: 0 is cold and 255 hot. */
export function heatMap(box: Box, shades: Uint8ClampedArray): string {
  const data = new Uint8Array(shades.buffer);
  const png = encode({ width: box.width, height: box.height, data, channels: 1, palette }, { zlib: { level: 1 } });
  const href = `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
  return element("image", {
    ...box,
    "image-rendering": "optimizeSpeed",
    preserveAspectRatio: "none",
    "xlink:href": href,
  });
}
