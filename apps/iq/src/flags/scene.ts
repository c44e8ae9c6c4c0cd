import type { GenerateOptions } from "@bin/dsp";
import { type Options, oneOf, partsOf, repeated, valueFlag } from "../cli/flags.js";
import { parseCount, parseExtent, parseFrequency, parseLevel, parseRate } from "../cli/units.js";
import { packetFlag } from "./packets.js";
import { stationFlag } from "./stations.js";

const DEFAULT_DBFS = -12;
const KEYINGS = ["tone", "ook", "fsk", "psk", "chirp"] as const;

function parseTone(text: string) {
  const [frequency, level] = partsOf(text, 1, 2, "25k or 25k:-20");
  return {
    kind: "tone" as const,
    frequency: parseFrequency(frequency!),
    levelDbfs: level ? parseLevel(level) : DEFAULT_DBFS,
  };
}

function parseBurst(text: string) {
  const example = "25k:-6:100ms:20ms or 25k:-6:0:5000:ook:2k";
  const [frequency, level, start, length, keying, width] = partsOf(text, 4, 6, example);
  return {
    ...parseTone(`${frequency}:${level}`),
    start: parseExtent(start!),
    length: parseExtent(length!),
    kind: oneOf(KEYINGS)(keying ?? "tone"),
    rate: width === undefined ? undefined : parseRate(width),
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
export function sceneOf(options: Options<typeof sceneFlags>, sampleRate: number): GenerateOptions {
  const { tone = [], burst = [], packet = [], station = [], noise, seed, length = { seconds: 1 } } = options;
  const asked = [...tone, ...burst, ...packet, ...station];
  if (asked.length > 0 || noise !== undefined) return { sampleRate, length, seed, noiseDbfs: noise, signals: asked };

  const samples =
    typeof length === "number" ? length : Math.min(Math.round(length.seconds * sampleRate), Number.MAX_SAFE_INTEGER);
  const signals = DEMONSTRATION.map(([kind, cycles, levelDbfs, start, share]) => ({
    kind,
    frequency: cycles * sampleRate,
    levelDbfs,
    start: Math.round(start * samples),
    length: Math.round(share * samples),
  }));
  return { sampleRate, length, seed, noiseDbfs: -30, signals: signals.filter(({ start }) => start < samples) };
}
