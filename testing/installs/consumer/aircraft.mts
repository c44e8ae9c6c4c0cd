// A user's module that decodes Mode S, with only what browsers and Node share.
import { type Aircraft, frames, message, Tracker } from "@bin/adsb";
import { parse } from "@bin/core";
import { fromHex } from "@bin/core/bytes";
import { fromBytes } from "@bin/dsp";

const value = parse(message, fromHex("8d4d20232004d0f4cb1820b0efd4"));
if (value.df === 17 && value.typeCode === 4) value.callsign satisfies string | undefined;
// @ts-expect-error: only some messages have one
value.callsign;
const aircraft: Aircraft | undefined = new Tracker().update(value, 0);
for await (const frame of frames(fromBytes(new Uint8Array(64), { sampleRate: 2e6 }))) frame.icao satisfies string;
console.log(aircraft?.callsign);
