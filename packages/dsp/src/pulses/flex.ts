import type { Fit } from "./coding/fit.js";
import type { Modulation } from "./options.js";

/** rtl_433 reads a file at this rate if its name gives none. */
const RTL_433_RATE = 250e3;

/** rtl_433's Manchester slicer takes every row to start in the middle of a 0, and so inverts the first bits of others. */
function manchesterOf(modulation: Modulation, fit: Fit): { slicer: string; extras: string[] } {
  // It makes a row of a few bits from a sync pulse.
  const extras = fit.sync === undefined ? [] : ["bits>=4"];
  const start = fit.rowStart?.();
  // Half bits can be sliced and then paired instead. One lost half spoils such a row, and rtl_433 may lose one as an FSK
  // carrier comes on, so that is risked only to save more than two bits.
  if (start === "bit" && (modulation === "ook" || fit.rows().some((row) => /^(000|111)/.test(row)))) {
    return { slicer: "PCM", extras: [...extras, "symbol_zero={2}4", "symbol_one={2}8"] };
  }
  return { slicer: "MC_ZEROBIT", extras: start === "sync" ? [...extras, "preamble={1}0"] : extras };
}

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
  const { slicer, extras } =
    coding === "manchester" ? manchesterOf(modulation, fit) : { slicer: coding.toUpperCase(), extras: [] };
  return `n=iq,m=${modulation.toUpperCase()}_${slicer},${[...parts, ...extras].join(",")}`;
}
