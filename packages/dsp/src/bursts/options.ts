import { checkNumber, IqError, option } from "../base/errors.js";
import { formatCount } from "../base/text.js";
import { type Extent, toSamples } from "../metadata/extent.js";
import type { BurstLengths } from "./finder.js";

export interface DetectionOptions {
  /** How many dB above the noise floor a signal is. The default is 6, or more if the noise calls for it. */
  readonly threshold?: number | undefined;
  /** The noise floor in dBFS, in place of the measured one. */
  readonly floor?: number | undefined;
  /** Pulses this close together are one burst. The default is 10 ms, or more after slow pulses. */
  readonly gap?: Extent | undefined;
  /** Shorter bursts are ignored. The default is 32 samples. */
  readonly minLength?: Extent | undefined;
}

/** 64 MiB of samples. */
const MOST_HELD = 2 ** 23;
/** Default times become samples at this rate when the real one is unknown. */
const STAND_IN_RATE = 1e6;
/** At any rate, rtl_433 ignores its first 1,024 samples, and takes as many again to learn the noise. */
const LEAST_PAD = 2500;

/** `padded` is for bursts whose samples are wanted, with `options.pad` more on each side. */
export function burstLengths(
  options: DetectionOptions & { readonly pad?: Extent | undefined },
  rate: number | undefined,
  padded: boolean,
): BurstLengths {
  checkNumber("threshold", options.threshold ?? 0, 0, 200);
  checkNumber("floor", options.floor ?? 0, -300, 300);
  const samples = (name: "gap" | "pad", seconds: number, least = 0) => {
    const extent = options[name];
    if (extent !== undefined) return toSamples(extent, rate, name);
    return Math.max(least, Math.min(Math.ceil(seconds * (rate ?? STAND_IN_RATE)), MOST_HELD / 4));
  };
  // rtl_433 never ends a package at a gap of 10 ms or less.
  const gap = samples("gap", 0.01);
  const pad = padded ? samples("pad", 0.01, LEAST_PAD) : 0;
  const minLength = toSamples(options.minLength ?? 32, rate, "minLength");
  if (gap + 2 * pad + minLength > MOST_HELD) {
    const held = `${option("gap")}, ${option("minLength")} and twice ${option("pad")} are held in memory`;
    const advice = `shorten them, or lower the rate with ${option("resample")}`;
    throw new IqError("bad-option", `${held}, and may come to ${formatCount(MOST_HELD)} samples; ${advice}`);
  }
  const longestGap = Math.min(samples("gap", 0.08), MOST_HELD - 2 * pad - minLength);
  return { gap, longestGap, pad, minLength };
}
