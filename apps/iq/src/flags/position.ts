import type { Position } from "@bin/adsb";
import { UsageError } from "../cli/errors.js";
import { valueFlag } from "../cli/flags.js";

const DEGREES = String.raw`\s*([+-]?(?:\d+\.?\d*|\.\d+))\s*`;

function parsePosition(text: string): Position {
  const [, north, east] = new RegExp(`^${DEGREES},${DEGREES}$`).exec(text) ?? [];
  if (north === undefined) throw new UsageError("expected degrees north and east, such as 52.31,4.76 or -33.95,151.18");
  const [latitude, longitude] = [Number(north), Number(east)];
  if (Math.abs(latitude) > 90) throw new UsageError("the latitude comes first, and is from -90 to 90");
  if (Math.abs(longitude) > 180) throw new UsageError("a longitude is from -180 to 180");
  return { latitude, longitude };
}

export const positionFlag = valueFlag(
  "LAT,LON",
  "the receiver's place, to locate aircraft on the ground",
  parsePosition,
);
