import type { Fit } from "./coding/fit.js";
import type { Modulation } from "./options.js";

/** rtl_433 reads a file at this rate if its name gives none. */
const RTL_433_RATE = 250e3;
const SLICERS = { pwm: "PWM", ppm: "PPM", manchester: "MC_ZEROBIT", pcm: "PCM" };

/** The argument for `rtl_433 -X` that slices as `fit` does. Null for PPM over FSK, which rtl_433 cannot slice. */
export function flexOf(modulation: Modulation, fit: Fit, longestGap: number, rate = RTL_433_RATE): string | null {
  const { coding, short, long, sync, gap } = fit;
  if (modulation === "fsk" && coding === "ppm") return null;
  const reset = 1.2 * Math.max(longestGap, gap);
  const times = {
    pwm: { s: short, l: long, y: sync, g: gap, r: reset },
    ppm: { s: short, l: long, g: gap, r: reset },
    // These two slicers end a row at the reset.
    manchester: { s: short, l: short, r: gap },
    pcm: { s: short, l: short, r: gap },
  }[coding];
  const parts = Object.entries(times).flatMap(([key, samples]) => {
    if (samples === undefined) return [];
    const microseconds = (samples * 1e6) / rate;
    return `${key}=${microseconds < 100 ? Number(microseconds.toPrecision(3)) : Math.round(microseconds)}`;
  });
  // Manchester's slicer makes a row of a few bits from a sync pulse.
  if (coding === "manchester" && sync !== undefined) parts.push("bits>=4");
  return `n=iq,m=${modulation.toUpperCase()}_${SLICERS[coding]},${parts.join(",")}`;
}
