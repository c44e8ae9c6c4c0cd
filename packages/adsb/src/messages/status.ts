// The squitters that tell who an aircraft is, what its crew means to do, and how far its figures can be trusted.

import { bits, constant, enumeration, flag, type Parser, succeed } from "@bin/core";
import { either, merged, orCode } from "./fields/groups.js";
import { callsign, squawk } from "./fields/identity.js";
import { angle, counted, nothing, oneOf, reserved, scaled, withStatus } from "./fields/numbers.js";

export const identification = merged(
  { typeCode: oneOf(5, 1, 2, 3, 4), kind: succeed("identification"), category: bits(3) },
  orCode({ callsign }, "callsignCode"),
);

const emergencyState = enumeration(bits(3), {
  none: 0,
  general: 1,
  medical: 2,
  "minimum-fuel": 3,
  "no-communications": 4,
  "unlawful-interference": 5,
  downed: 6,
  reserved: 7,
});

export const emergency = merged(
  {
    typeCode: constant(bits(5), 28),
    kind: succeed("emergency"),
    subtype: constant(bits(3), 1),
    emergency: emergencyState,
  },
  squawk,
  { reserved: reserved(32) },
);

const target = <const Subtype extends number>(subtype: Subtype) => ({
  typeCode: constant(bits(5), 29),
  kind: succeed("target-state"),
  subtype: constant(bits(2), subtype),
});
const integrity = { nacP: bits(4), nicBaro: bits(1), sil: bits(2) };

const verticalTarget = either(
  { verticalSource: constant(bits(2), 0), verticalCode: reserved(16) },
  {
    verticalSource: oneOf(2, 1, 2, 3),
    altitudeReference: enumeration(bits(1), { "flight-level": 0, "sea-level": 1 }),
    compatibility: reserved(1),
    altitudeCapability: bits(2),
    verticalMode: bits(2),
    targetAltitudeFeet: scaled(bits(10), 100, -1000),
  },
);

const horizontalTarget = either(
  { horizontalSource: constant(bits(2), 0), horizontalCode: reserved(12) },
  {
    horizontalSource: oneOf(2, 1, 2, 3),
    targetDirectionDegrees: bits(9),
    trackOrHeading: bits(1),
    horizontalMode: bits(2),
  },
);

/** A source of 0 means that there is no such target. */
const targetOfVersion1 = merged(target(0), verticalTarget, horizontalTarget, {
  ...integrity,
  reserved: reserved(5),
  tcasMode: bits(2),
  emergency: emergencyState,
});

/** Whether TCAS works is told among the autopilot's modes, even when they are not. */
const modes = <Known extends boolean, Mode>(modesKnown: Known, mode: Parser<Mode>) => ({
  modesKnown: constant(flag, modesKnown),
  autopilot: mode,
  verticalNavigation: mode,
  altitudeHold: mode,
  reservedMode: reserved(1),
  approach: mode,
  tcasOperational: flag,
  lateralNavigation: mode,
});

const targetOfVersion2 = merged(
  {
    ...target(1),
    silSupplement: bits(1),
    selectedAltitudeSource: enumeration(bits(1), { mcp: 0, fms: 1 }),
    selectedAltitudeFeet: counted(11, 32),
    pressureSettingHectopascals: counted(9, 0.8, 800),
  },
  orCode({ selectedHeadingDegrees: withStatus(angle(9)) }, "headingCode"),
  integrity,
  orCode(either(modes(true, flag), modes(false, nothing(1))), "modesCode"),
  { reserved: reserved(2) },
);

export const targetState = either(targetOfVersion2, targetOfVersion1);

const operational = <const Subtype extends number>(subtype: Subtype) => ({
  typeCode: constant(bits(5), 31),
  kind: succeed("operational-status"),
  subtype: constant(bits(3), subtype),
});
const accuracy = { operationalMode: bits(16), version: bits(3), nicSupplementA: bits(1), nacP: bits(4) };
const ending = {
  headingReference: enumeration(bits(1), { true: 0, magnetic: 1 }),
  silSupplement: bits(1),
  reserved: reserved(1),
};

/** In the air, and on the surface. A field that its `version` does not have is 0. */
export const operationalStatus = either(
  {
    ...operational(0),
    capabilityClass: bits(16),
    ...accuracy,
    geometricVerticalAccuracy: bits(2),
    sil: bits(2),
    nicBaro: bits(1),
    ...ending,
  },
  {
    ...operational(1),
    capabilityClass: bits(12),
    sizeCode: bits(4),
    ...accuracy,
    reservedAccuracy: reserved(2),
    sil: bits(2),
    trackOrHeading: bits(1),
    ...ending,
  },
);
