import { IqError } from "@bin/dsp";
import { option } from "@bin/dsp/internal";

/** In degrees, north and east. */
export interface Position {
  readonly latitude: number;
  readonly longitude: number;
}

export function checkPosition(position: Position): Position {
  const within = (degrees: unknown, most: number) => typeof degrees === "number" && Math.abs(degrees) <= most;
  if (within(position?.latitude, 90) && within(position.longitude, 180)) return position;
  const rule = "must have a latitude from -90 to 90 and a longitude from -180 to 180";
  throw new IqError("bad-option", `${option("position")} ${rule}`);
}

export const RADIANS = Math.PI / 180;

/** Along a great circle. A nautical mile is a sixtieth of a degree. */
export function nauticalMilesBetween(a: Position, b: Position): number {
  const haversine = (degrees: number) => Math.sin((degrees * RADIANS) / 2) ** 2;
  const across = Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS) * haversine(a.longitude - b.longitude);
  return (120 * Math.asin(Math.min(1, Math.sqrt(haversine(a.latitude - b.latitude) + across)))) / RADIANS;
}
