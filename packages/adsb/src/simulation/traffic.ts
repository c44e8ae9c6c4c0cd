import { encode } from "@bin/core";
import { uniform } from "@bin/dsp/internal";
import { message } from "../messages/message.js";
import { Flight } from "./flight.js";
import type { Transmission } from "./transmit.js";

/** What each aircraft sends in a second, in order. Real ones tell their callsign only every five. */
const ROUND = [
  "allCall",
  "position",
  "velocity",
  "identification",
  "identityReply",
  "position",
  "velocity",
  "altitudeReply",
] as const;

/** With this many, a frame has 156 microseconds to itself. */
export const MOST_FLIGHTS = 800;
const LONGEST_FRAME_SECONDS = 130e-6;
/** The random numbers of a seed that are not those of @bin/dsp's signals. */
const STREAM = 1090_000;

export interface TrafficOptions {
  readonly aircraft: number;
  readonly seed: number;
  /** Where 1090 MHz is, in Hz from the centre. */
  readonly frequency?: number;
}

/** The frames of some made-up aircraft, without end. They take turns, so that none hides another. */
export function* traffic({ aircraft, seed, frequency = 0 }: TrafficOptions): Generator<Transmission> {
  const random = uniform(seed, STREAM);
  const senders = Array.from({ length: aircraft }, (_, index) => ({
    flight: new Flight(index, random),
    amplitude: 10 ** ((-6 - 12 * random()) / 20),
    frequency: frequency + 200e3 * (random() - 0.5),
  }));
  const turnSeconds = 1 / (aircraft * ROUND.length);
  for (let turn = 0; ; turn++) {
    const { flight, ...carrier } = senders[turn % aircraft]!;
    const seconds = turn * turnSeconds + random() * (turnSeconds - LONGEST_FRAME_SECONDS);
    const kind = ROUND[Math.floor(turn / aircraft) % ROUND.length]!;
    yield { bytes: encode(message, flight[kind](seconds)), seconds, phase: random(), ...carrier };
  }
}
