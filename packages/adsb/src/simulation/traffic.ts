import { encode } from "@bin/core";
import { IqError, type IqStream, seededRandom, stage } from "@bin/dsp";
import { formatSi, option } from "@bin/dsp/internal";
import { checkRate, MODE_S_FREQUENCY } from "../demodulator/tuning.js";
import { message } from "../messages/message.js";
import { Flight } from "./flight.js";
import { type Transmission, transmitter } from "./transmit.js";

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
const MOST_FLIGHTS = 800;
const LONGEST_FRAME_SECONDS = 130e-6;
/** The random numbers of a seed that are not those of @bin/dsp's signals. */
const STREAM = 1090_000;

export interface TrafficOptions {
  /** How many: from 1 to 800. */
  readonly aircraft: number;
  /** The same seed gives the same aircraft. The default is 1. */
  readonly seed?: number | undefined;
}

/** The frames of some made-up aircraft, without end. They take turns, so that none hides another. `frequency` is where 1090 MHz is. */
export function* traffic({ aircraft, seed = 1 }: TrafficOptions, frequency = 0): Generator<Transmission> {
  const random = seededRandom(seed, STREAM);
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

/**
 * Adds made-up aircraft on 1090 MHz to a stream of 2 million samples a second or more. Each sends eight frames a second.
 * @example
 * const sky = addTraffic(generate({ sampleRate: 2.4e6, length: { seconds: 0.2 }, noiseDbfs: -36 }), { aircraft: 1 });
 * (await frames(sky).next()).value.df // 11
 */
export const addTraffic = (iq: IqStream, options: TrafficOptions): IqStream =>
  stage(iq, ({ sampleRate, centerFrequency = MODE_S_FREQUENCY }) => {
    const { aircraft } = options;
    const refuse = (why: string) => new IqError("bad-option", `${option("aircraft")}: ${why}`);
    if (aircraft > MOST_FLIGHTS) throw refuse(`there is room for at most ${MOST_FLIGHTS} aircraft`);
    if (!Number.isInteger(aircraft) || aircraft < 1) throw refuse("give a whole number, and at least one");
    const rate = checkRate(option("aircraft"), sampleRate);
    const offset = MODE_S_FREQUENCY - centerFrequency;
    if (Math.abs(offset) > rate / 2)
      throw refuse(`aircraft send on 1090 MHz, outside this band around ${formatSi(centerFrequency, "Hz")}`);
    return { process: transmitter(traffic(options, offset), rate) };
  });
