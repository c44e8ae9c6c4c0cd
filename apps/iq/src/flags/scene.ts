import type { Extent } from "@bin/dsp";
import { formatSi, KEYINGS, plural, type Scene, type Signal, toSamples } from "@bin/dsp/internal";
import { UsageError } from "../cli/errors.js";
import { type Options, oneOf, repeated, valueFlag } from "../cli/flags.js";
import { parseCount, parseDecibels, parseExtent, parseFrequency, parseRate } from "../cli/units.js";
import { packetFlag } from "./packets.js";
import { stationFlag } from "./stations.js";

const DEFAULT_DBFS = -12;
const amplitudeOf = (dbfs: number) => 10 ** (dbfs / 20);

function parseLevel(text: string): number {
  const dbfs = parseDecibels(text);
  if (dbfs > 200) throw new UsageError("a level is at most 200 dBFS");
  return dbfs;
}

function parts(text: string, least: number, most: number, example: string): (string | undefined)[] {
  const found = text.split(":");
  if (found.length < least || found.length > most) throw new UsageError(`expected something like ${example}`);
  return found;
}

function parseTone(text: string) {
  const [frequency, level] = parts(text, 1, 2, "25k or 25k:-20");
  return { frequency: parseFrequency(frequency!), dbfs: level ? parseLevel(level) : DEFAULT_DBFS };
}

function parseBurst(text: string) {
  const [frequency, level, start, length, keying, width] = parts(
    text,
    4,
    6,
    "25k:-6:100ms:20ms or 25k:-6:0:5000:ook:2k",
  );
  return {
    ...parseTone(`${frequency}:${level}`),
    start: parseExtent(start!),
    length: parseExtent(length!),
    keying: oneOf(KEYINGS)(keying ?? "tone"),
    width: width === undefined ? undefined : parseRate(width),
  };
}

export const sceneFlags = {
  length: valueFlag("N|TIME", "samples, or a time (default 1s)", parseExtent),
  tone: repeated(valueFlag("HZ[:DB]", `a carrier, at ${DEFAULT_DBFS} dBFS by default; may be repeated`, parseTone)),
  burst: repeated(
    valueFlag("SPEC", `HZ:DB:START:LENGTH[:KIND[:RATE]], of kind ${KEYINGS.join(", ")}; may be repeated`, parseBurst),
  ),
  packet: packetFlag,
  station: stationFlag,
  noise: valueFlag("DB", "Gaussian noise of this mean power in dBFS", parseLevel),
  seed: valueFlag("N", "the same seed gives the same samples (default 1)", parseCount),
};

/** In cycles a sample. */
const DEFAULT_WIDTHS = { tone: 0, ook: 0.004, fsk: 0.008, psk: 0.06, chirp: 0.2 };

/** A busy band: keying, cycles a sample, dBFS, and start and length as shares of the capture. */
const DEMONSTRATION = [
  ["tone", 0.42, -40, 0, 1],
  ["ook", 0.12, -8, 0.05, 0.09],
  ["ook", 0.12, -8, 0.17, 0.09],
  ["chirp", -0.26, -10, 0.32, 0.22],
  ["fsk", 0.24, -12, 0.6, 0.15],
  ["psk", -0.1, -9, 0.81, 0.13],
] as const;

/** What the flags ask for; with no signal or noise among them, a demonstration. */
export function sceneOf(options: Options<typeof sceneFlags>, rate: number): Scene {
  const { tone: tones = [], burst: bursts = [], noise, seed = 1 } = options;
  const samplesOf = (extent: Extent) => toSamples(extent, rate, "length");
  const length = samplesOf(options.length ?? { seconds: 1 });
  if (length === 0) throw new UsageError("--length must be at least one sample");

  if (tones.length + bursts.length === 0 && !options.packet && !options.station && noise === undefined) {
    const signals = DEMONSTRATION.map(([keying, frequency, dbfs, start, share]) => ({
      keying,
      frequency,
      amplitude: amplitudeOf(dbfs),
      start: Math.round(start * length),
      length: Math.round(share * length),
      width: DEFAULT_WIDTHS[keying],
    }));
    return { length, seed, noise: amplitudeOf(-30), signals };
  }

  const steady = tones.map((tone) => ({ ...tone, keying: "tone" as const, width: undefined }));
  const signals = [...steady, ...bursts].map((asked): Signal => {
    const start = "start" in asked ? samplesOf(asked.start) : 0;
    const width = asked.width === undefined ? DEFAULT_WIDTHS[asked.keying] : asked.width / rate;
    if (Math.abs(asked.frequency) > rate / 2) {
      const [offset, edge] = [formatSi(asked.frequency, "Hz"), formatSi(rate / 2, "Hz")];
      throw new UsageError(
        `${offset} is outside the band; frequencies are from the centre, at most ${edge} either way`,
      );
    }
    if (width > 1) throw new UsageError("a burst's rate cannot be above the sample rate");
    if (start >= length) throw new UsageError(`a burst starts after the capture's ${plural(length, "sample")}`);
    return {
      keying: asked.keying,
      frequency: asked.frequency / rate,
      amplitude: amplitudeOf(asked.dbfs),
      start,
      length: "length" in asked ? samplesOf(asked.length) : length,
      width,
    };
  });
  return { length, seed, noise: noise === undefined ? 0 : amplitudeOf(noise), signals };
}
