// Compact Position Reporting. The globe is cut into zones, and a message tells only where in its zone the aircraft is.
// Even messages use 60 bands of latitude and odd ones 59, so a pair tells the zone, as a vernier does. So does any known
// position within half a zone. On the surface, zones are a quarter of the size, and a pair leaves four places open.

import { type Position, RADIANS } from "./position.js";

export interface Cpr {
  readonly cprFormat: "even" | "odd";
  /** The place in the zone, in 17 bits each. */
  readonly cprLatitude: number;
  readonly cprLongitude: number;
}

/** The degrees that are cut into zones. */
export type Span = typeof AIRBORNE | typeof SURFACE;
export const AIRBORNE = 360;
export const SURFACE = 90;

const STEPS = 2 ** 17;

const modulo = (x: number, y: number) => x - y * Math.floor(x / y);
const wrapped = (degrees: number) => modulo(degrees + 180, 360) - 180;
const oddness = ({ cprFormat }: Pick<Cpr, "cprFormat">) => (cprFormat === "odd" ? 1 : 0);

/** How many zones of longitude an even message has at a latitude: the standard's NL. */
function zonesAround(latitude: number): number {
  if (Math.abs(latitude) >= 87) return Math.abs(latitude) === 87 ? 2 : 1;
  const angle = Math.acos(1 - (1 - Math.cos(Math.PI / 30)) / Math.cos(latitude * RADIANS) ** 2);
  return Math.min(59, Math.floor((2 * Math.PI) / angle));
}

const zoneHeight = (span: Span, odd: number) => span / (60 - odd);
const zoneWidth = (span: Span, odd: number, latitude: number) => span / Math.max(1, zonesAround(latitude) - odd);

/** Of the angles that are `offset` past a multiple of `period`, the nearest to `reference`. */
const nearest = (offset: number, period: number, reference: number) =>
  offset + period * Math.round((reference - offset) / period);

/** The position that a message means, if it is within half a zone of `near`: 180 nautical miles, or 45 on the surface. */
export function localPosition(cpr: Cpr, span: Span, near: Position): Position | undefined {
  const height = zoneHeight(span, oddness(cpr));
  const latitude = nearest((height * cpr.cprLatitude) / STEPS, height, near.latitude);
  if (Math.abs(latitude) > 90) return undefined;
  const width = zoneWidth(span, oddness(cpr), latitude);
  return { latitude, longitude: wrapped(nearest((width * cpr.cprLongitude) / STEPS, width, near.longitude)) };
}

/**
 * The position of `newer`, from it and a message of the other format. There is none if they lie in bands with different
 * numbers of zones. On the surface, `near` chooses among the places that are 90 degrees apart.
 */
export function globalPosition(newer: Cpr, older: Cpr, span: Span, near?: Position): Position | undefined {
  const [even, odd] = oddness(newer) ? [older, newer] : [newer, older];
  const band = Math.round((59 * even.cprLatitude - 60 * odd.cprLatitude) / STEPS);
  const latitudeOf = (cpr: Cpr) => {
    const degrees = zoneHeight(span, oddness(cpr)) * (modulo(band, 60 - oddness(cpr)) + cpr.cprLatitude / STEPS);
    if (span === AIRBORNE) return wrapped(degrees);
    // The poles and the equator all read as 0.
    const found = nearest(degrees, span, near?.latitude ?? 0);
    return Math.abs(found) > 90 ? found - Math.sign(found) * span : found;
  };
  const [latitude, other] = [latitudeOf(newer), latitudeOf(older)];
  const zones = zonesAround(latitude);
  if (Math.abs(latitude) > 90 || Math.abs(other) > 90 || zones !== zonesAround(other)) return undefined;

  const zone = Math.round((even.cprLongitude * (zones - 1) - odd.cprLongitude * zones) / STEPS);
  const degrees = zoneWidth(span, oddness(newer), latitude) * (zone + newer.cprLongitude / STEPS);
  return { latitude, longitude: wrapped(nearest(degrees, span, near?.longitude ?? 0)) };
}

export function toCpr({ latitude, longitude }: Position, cprFormat: Cpr["cprFormat"], span: Span): Cpr {
  const odd = oddness({ cprFormat });
  const height = zoneHeight(span, odd);
  const steps = Math.round((latitude / height) * STEPS);
  // The zones are those of the latitude that a receiver will work out.
  const width = zoneWidth(span, odd, (steps / STEPS) * height);
  return {
    cprFormat,
    cprLatitude: modulo(steps, STEPS),
    cprLongitude: modulo(Math.round((longitude / width) * STEPS), STEPS),
  };
}
