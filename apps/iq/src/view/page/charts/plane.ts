import { type ScaleLinear, scaleLinear } from "d3-scale";
import type { Area } from "../../protocol/messages.js";
import { clamp } from "../base/areas.js";
import type { Box } from "./surface.js";

export type Scale = ScaleLinear<number, number>;

/** An area of the capture, laid over a box of pixels. */
export interface Plane {
  readonly area: Area;
  readonly box: Box;
  readonly x: Scale;
  readonly y: Scale;
}

export const upwards = (from: number, to: number, { y, height }: Box): Scale =>
  scaleLinear([from, to], [y + height, y]);

export const planeOf = (area: Area, box: Box): Plane => ({
  area,
  box,
  x: scaleLinear([area.start, area.end], [box.x, box.x + box.width]),
  y: upwards(area.low, area.high, box),
});

/** Where an area lies. It is cut off a little outside the plane, since a canvas loses shapes that are far larger. */
export function boxOf(area: Area, { box, x, y }: Plane): Box {
  const [left, right] = [area.start, area.end].map((time) => clamp(x(time), box.x - 9, box.x + box.width + 9));
  const [top, bottom] = [area.high, area.low].map((cycles) => clamp(y(cycles), box.y - 9, box.y + box.height + 9));
  return { x: left!, y: top!, width: right! - left!, height: bottom! - top! };
}

export const grownBox = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

export const holds = (box: Box, x: number, y: number): boolean =>
  x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
