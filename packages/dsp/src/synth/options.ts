import { AUDIO_MODES, type AudioMode } from "../audio/options.js";
import { checkChoice, checkNumber, IqError, option } from "../base/errors.js";
import { formatCount, formatSi } from "../base/text.js";
import { type Extent, toSamples } from "../metadata/extent.js";
import { CODINGS, type Coding } from "../pulses/coding/fit.js";
import { bitsOf } from "../pulses/fields/bit-text.js";
import { MODULATIONS, type Modulation } from "../pulses/keying/carrier.js";
import { deviationOf, type Packet, packetLength } from "./packets.js";
import { KEYINGS, type Signal } from "./signal.js";
import { reachOf, type Station } from "./station.js";

interface Carrier {
  /** In Hz from the centre. */
  readonly frequency: number;
  /** The carrier's power while it is on. The default is -12. */
  readonly levelDbfs?: number | undefined;
}

/** A plain carrier, random symbols, or a sweep. It lasts throughout, unless `start` or `length` is given. */
interface KeyedSignal extends Carrier {
  readonly kind: "tone" | "ook" | "fsk" | "psk" | "chirp";
  readonly start?: Extent | undefined;
  readonly length?: Extent | undefined;
  /** Symbols a second, or the band in Hz that a chirp sweeps. The default is a share of the sample rate. */
  readonly rate?: number | undefined;
}

/** A remote or a sensor that sends given bits, for `pulses`. */
interface PacketSignal extends Carrier {
  readonly kind: "packet";
  readonly modulation: Modulation;
  readonly coding: Coding;
  /** The shortest pulse or gap. */
  readonly unit: Extent;
  /** Such as `"1101"` or `"0x5a3c"`. */
  readonly bits: string;
  readonly start?: Extent | undefined;
  /** How many times it is sent. The default is 1. */
  readonly repeats?: number | undefined;
}

/** A transmitter that sends a steady tone, for `demodulate`. */
interface StationSignal extends Carrier {
  readonly kind: "station";
  readonly mode: AudioMode;
  /** In Hz, up to 15,000. The default is 1,000, and 0 is silence. */
  readonly tone?: number | undefined;
  /** Makes wbfm stereo, with `tone` on the left. */
  readonly rightTone?: number | undefined;
}

/**
 * One transmitter in what {@link generate} makes. Each has a `frequency` in Hz from the centre, and a `levelDbfs` whose
 * default is -12. Times are in samples or `{ seconds }`.
 *
 * | `kind` | Is | Also takes |
 * |---|---|---|
 * | `tone` | a carrier | `start` and `length`, without which it lasts throughout |
 * | `ook`, `fsk`, `psk` | random symbols | those, and `rate` in symbols a second |
 * | `chirp` | a repeated sweep | those, and `rate`: the band that it sweeps, in Hz |
 * | `packet` | given bits, for `pulses` | `modulation`, `coding`, `unit` (the shortest pulse or gap), `bits`, `start` and `repeats` |
 * | `station` | a steady audio tone, for `demodulate` | `mode`, `tone` in Hz, and `rightTone` for stereo |
 */
export type TestSignal = KeyedSignal | PacketSignal | StationSignal;

/** In cycles a sample. */
const DEFAULT_WIDTHS = { tone: 0, ook: 0.004, fsk: 0.008, psk: 0.06, chirp: 0.2 };

const refuse = (message: string) => new IqError("bad-option", message);
const hertz = (value: number) => formatSi(value, "Hz");

export const amplitudeOf = (name: string, dbfs: number): number => 10 ** (checkNumber(name, dbfs, -Infinity, 200) / 20);

const carrierOf = ({ frequency, levelDbfs = -12 }: Carrier, rate: number) => ({
  frequency: checkNumber("frequency", frequency) / rate,
  amplitude: amplitudeOf("levelDbfs", levelDbfs),
});

export function keyedOf(asked: KeyedSignal, rate: number, samples: number): Signal {
  const keying = checkChoice("kind", asked.kind, [...KEYINGS, "packet", "station"]) as KeyedSignal["kind"];
  const start = toSamples(asked.start ?? 0, rate, "start");
  const width = asked.rate === undefined ? DEFAULT_WIDTHS[keying] : checkNumber("rate", asked.rate, 1e-6, 1e12) / rate;
  if (Math.abs(asked.frequency) > rate / 2) {
    const rule = `frequencies are from the centre, at most ${hertz(rate / 2)} either way`;
    throw refuse(`${hertz(asked.frequency)} is outside the band; ${rule}`);
  }
  if (width > 1) throw refuse("a burst's rate cannot be above the sample rate");
  if (start >= samples) throw refuse(`a burst starts after the capture's ${formatCount(samples, "sample")}`);
  return {
    keying,
    ...carrierOf(asked, rate),
    start,
    length: toSamples(asked.length ?? samples, rate, "length"),
    width,
  };
}

export function packetOf(asked: PacketSignal, rate: number, samples: number): Packet {
  const [bits, { repeats = 1 }] = [bitsOf(asked.bits), asked];
  const unit = typeof asked.unit === "number" ? asked.unit : asked.unit?.seconds * rate;
  if (bits === undefined)
    throw refuse(`a packet's bits are ${asked.bits}; expected bits such as 1101, or hex such as 0x5a3c`);
  if (!Number.isInteger(repeats) || repeats < 1)
    throw refuse("a packet is sent a whole number of times, and at least once");
  if (!(unit >= 1)) throw refuse("a packet's unit must be at least one sample");
  const modulation = checkChoice("modulation", asked.modulation, MODULATIONS);
  const coding = checkChoice("coding", asked.coding, CODINGS);
  const start = toSamples(asked.start ?? 0, rate, "start");
  const packet = { modulation, coding, ...carrierOf(asked, rate), start, unit, bits, repeats };
  const [reach, end] = [0.5 - deviationOf(packet), start + packetLength(packet)];
  if (Math.abs(packet.frequency) > reach) {
    const rule = `it may be at most ${hertz(reach * rate)} from the centre`;
    throw refuse(`a packet at ${hertz(asked.frequency)} is outside the band; ${rule}`);
  }
  if (end <= samples) return packet;
  throw refuse(
    `a packet ends after the capture's ${formatCount(samples, "sample")}; give ${option("length", end)} or more`,
  );
}

export function stationOf(asked: StationSignal, rate: number): Station {
  const { mode, tone = 1000, rightTone } = asked;
  checkChoice("mode", mode, AUDIO_MODES);
  checkNumber("tone", tone, 0, 15_000);
  checkNumber("rightTone", rightTone ?? 0, 0, 15_000);
  if (rightTone !== undefined && mode !== "wbfm") throw refuse("only wbfm has a second tone, for stereo");
  const station = { mode, ...carrierOf(asked, 1), tone, rightTone };
  if (reachOf(station) <= rate / 2) return station;
  const reach = `${hertz(reachOf(station))} from the centre, and the band only ${hertz(rate / 2)}`;
  throw refuse(`a station reaches ${reach}; raise ${option("sampleRate")}`);
}
