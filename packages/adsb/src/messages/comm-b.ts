// A Comm-B reply holds the register that a radar asked for, and does not say which. So each grammar here takes only what
// an aircraft could really report, and a reply is read as a register only if no other fits.

import {
  alt,
  bits,
  constant,
  flag,
  type Infer,
  not,
  type Parser,
  preceded,
  refine,
  signedBits,
  struct,
  succeed,
  take,
} from "@bin/core";
import { either, Group, merged } from "./fields/groups.js";
import { callsign } from "./fields/identity.js";
import { angle, listed, nothing, scaled, withStatus } from "./fields/numbers.js";

const atMost = (most: number, field: Parser<number>) =>
  refine(field, (value) => Math.abs(value) <= most, `at most ${most}`);

const identification = merged({
  register: succeed("2,0"),
  registerCode: constant(bits(8), 0x20),
  callsign,
});

const verticalIntention = merged({
  register: succeed("4,0"),
  selectedAltitudeFeet: withStatus(scaled(bits(12), 16)),
  fmsAltitudeFeet: withStatus(scaled(bits(12), 16)),
  pressureSettingHectopascals: withStatus(scaled(bits(12), 0.1, 800)),
  reserved: nothing(8),
  modes: withStatus(struct({ verticalNavigation: flag, altitudeHold: flag, approach: flag })),
  reservedAfterModes: nothing(2),
  targetAltitudeSource: withStatus(listed(2, ["unknown", "aircraft", "mcp", "fms"], "a source")),
});

const turn = merged({
  register: succeed("5,0"),
  rollDegrees: withStatus(atMost(35, scaled(signedBits(10), 45 / 256))),
  trackDegrees: withStatus(angle(11)),
  groundSpeedKnots: withStatus(atMost(700, scaled(bits(10), 2))),
  trackRateDegreesPerSecond: withStatus(scaled(signedBits(10), 1 / 32)),
  trueAirspeedKnots: withStatus(atMost(600, scaled(bits(10), 2))),
});

const hasLikelyWind = ({ groundSpeedKnots: ground, trueAirspeedKnots: air }: Infer<typeof turn.parser>) =>
  ground === undefined || air === undefined || Math.abs(ground - air) <= 200;
const trackAndTurn = new Group(refine(turn.parser, hasLikelyWind, "a wind of at most 200 knots"), turn.keys);

const headingAndSpeed = merged({
  register: succeed("6,0"),
  magneticHeadingDegrees: withStatus(angle(11)),
  indicatedAirspeedKnots: withStatus(atMost(500, bits(10))),
  mach: withStatus(atMost(1, scaled(bits(10), 0.004))),
  verticalRateFeetPerMinute: withStatus(atMost(6000, scaled(signedBits(10), 32))),
  inertialVerticalRateFeetPerMinute: withStatus(atMost(6000, scaled(signedBits(10), 32))),
});

const REGISTERS: Group<unknown>[] = [identification, verticalIntention, trackAndTurn, headingAndSpeed];

/** Matches where this register does and no other. */
function alone<T>(register: Group<T>): Group<T> {
  const others = REGISTERS.filter((other) => other !== register).map((other) => other.parser);
  return new Group(preceded(not(alt(...others)), register.parser), register.keys);
}

export const commB = either(
  alone(identification),
  alone(verticalIntention),
  alone(trackAndTurn),
  alone(headingAndSpeed),
  {
    register: succeed("unknown"),
    bytes: take(7),
  },
);
