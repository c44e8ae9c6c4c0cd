import { type Options, valueFlag } from "../cli/flags.js";
import { formatCount } from "../cli/text.js";
import { type Extent, parseDecibels, parseExtent, toSamples } from "../cli/units.js";
import { UsageError } from "../errors.js";
import type { BurstLengths } from "./finder.js";

function decibelsWithin(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseDecibels(text);
    if (value < least || value > most) throw new UsageError(`expected decibels from ${least} to ${most}`);
    return value;
  };
}

export const detectionFlags = {
  threshold: valueFlag("DB", "how far above the noise floor a signal is (default: 6 or more)", decibelsWithin(0, 200)),
  floor: valueFlag("DBFS", "the noise floor, in place of the measured one", decibelsWithin(-300, 300)),
  gap: valueFlag("N|TIME", "pulses this close together are one burst (default: 10ms or more)", parseExtent),
  "min-length": valueFlag("N|TIME", "ignore shorter bursts (default: 32 samples)", parseExtent),
  pad: valueFlag("N|TIME", "extra samples on each side of an extracted burst (default: 10ms)", parseExtent),
};

export type DetectionOptions = Options<typeof detectionFlags>;

/** 64 MiB of samples. */
const MOST_HELD = 2 ** 23;
/** Default times become samples at this rate when the real one is unknown. */
const STAND_IN_RATE = 1e6;
/** At any rate, rtl_433 ignores its first 1,024 samples, and takes as many again to learn the noise. */
const LEAST_PAD = 2500;

export function burstLengths(options: DetectionOptions, rate: number | undefined, padded: boolean): BurstLengths {
  const samples = (extent: Extent | undefined, flag: string, seconds: number) =>
    extent ? toSamples(extent, rate, flag) : Math.min(Math.ceil(seconds * (rate ?? STAND_IN_RATE)), MOST_HELD / 4);
  // rtl_433 never ends a package at a gap of 10 ms or less.
  const gap = samples(options.gap, "--gap", 0.01);
  const pad = padded ? Math.max(samples(options.pad, "--pad", 0.01), options.pad ? 0 : LEAST_PAD) : 0;
  const minLength = toSamples(options["min-length"] ?? { samples: 32 }, rate, "--min-length");
  if (gap + 2 * pad + minLength > MOST_HELD) {
    throw new UsageError(
      `--gap, --min-length and twice --pad are held in memory, and may come to ${formatCount(MOST_HELD)} samples; ` +
        "shorten them, or lower the rate with --resample",
    );
  }
  const longestGap = Math.min(samples(options.gap, "--gap", 0.08), MOST_HELD - 2 * pad - minLength);
  return { gap, longestGap, pad, minLength };
}
