import type { Message } from "../messages/message.js";
import { AIRBORNE, toCpr } from "../tracking/cpr.js";
import { type Position, RADIANS } from "../tracking/position.js";

/** Made-up aircraft start within a degree of here, over the North Sea. */
const CENTRE: Position = { latitude: 53, longitude: 3 };
/** Each flies a circle in this many seconds, and so stays in range in a capture of any length. */
const LAP_SECONDS = 1800;

/** A made-up aircraft, and the messages that it would send at any time. */
export class Flight {
  readonly #icao: string;
  readonly #callsign: string;
  readonly #squawk: string;
  readonly #start: Position;
  readonly #meanAltitude: number;
  readonly #knots: number;
  readonly #firstTrack: number;
  #positions = 0;

  constructor(index: number, random: () => number) {
    const between = (least: number, most: number) => least + random() * (most - least);
    // No country has been given the addresses from d00000.
    this.#icao = (0xd00000 + 0x400 * index + Math.floor(between(0, 0x400))).toString(16);
    this.#callsign = `TEST${index + 1}`;
    this.#squawk = Math.floor(between(0o1000, 0o7000)).toString(8);
    this.#start = { latitude: CENTRE.latitude + between(-1, 1), longitude: CENTRE.longitude + between(-1, 1) };
    this.#meanAltitude = between(10_000, 35_000);
    this.#knots = between(250, 480);
    this.#firstTrack = between(0, 2 * Math.PI);
  }

  allCall(): Message {
    return { df: 11, capability: 5, icao: this.#icao, interrogator: 0 };
  }

  identification(): Message {
    return { ...this.#squitter(), typeCode: 4, kind: "identification", category: 3, callsign: this.#callsign };
  }

  position(seconds: number): Message {
    const track = this.#track(seconds);
    const radius = (this.#knots * LAP_SECONDS) / 3600 / (2 * Math.PI) / 60;
    const latitude = this.#start.latitude + radius * (Math.sin(track) - Math.sin(this.#firstTrack));
    const east = radius * (Math.cos(this.#firstTrack) - Math.cos(track));
    const longitude = this.#start.longitude + east / Math.cos(this.#start.latitude * RADIANS);
    return {
      ...this.#squitter(),
      typeCode: 11,
      kind: "airborne-position",
      surveillanceStatus: 0,
      nicSupplementB: 0,
      ...this.#altitude(seconds),
      utcSynchronized: false,
      ...toCpr({ latitude, longitude }, this.#positions++ % 2 === 0 ? "even" : "odd", AIRBORNE),
    };
  }

  velocity(seconds: number): Message {
    const track = this.#track(seconds);
    return {
      ...this.#squitter(),
      typeCode: 19,
      kind: "velocity",
      subtype: 1,
      intentChange: false,
      ifrCapable: false,
      nacV: 2,
      eastKnots: Math.round(this.#knots * Math.sin(track)),
      northKnots: Math.round(this.#knots * Math.cos(track)),
      verticalRateSource: "barometric",
      verticalRateFeetPerMinute: 60 * (this.#feet(seconds + 1) - this.#feet(seconds)),
    };
  }

  altitudeReply(seconds: number): Message {
    return { df: 4, ...this.#reply(), ...this.#altitude(seconds) };
  }

  identityReply(): Message {
    return { df: 5, ...this.#reply(), squawk: this.#squawk };
  }

  #squitter() {
    return { df: 17, capability: 5, icao: this.#icao } as const;
  }

  #reply() {
    return { flightStatus: 0, downlinkRequest: 0, utilityMessage: 0, icao: this.#icao };
  }

  /** In radians. */
  #track(seconds: number): number {
    return this.#firstTrack + (2 * Math.PI * seconds) / LAP_SECONDS;
  }

  #feet(seconds: number): number {
    return this.#meanAltitude + 5000 * Math.sin(this.#track(seconds));
  }

  #altitude(seconds: number) {
    return { altitudeFeet: 25 * Math.round(this.#feet(seconds) / 25), altitudeStepFeet: 25 } as const;
  }
}
