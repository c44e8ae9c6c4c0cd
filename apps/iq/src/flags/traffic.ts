import { UsageError } from "../cli/errors.js";
import { valueFlag } from "../cli/flags.js";
import { parseCount } from "../cli/units.js";

export const trafficFlag = {
  adsb: valueFlag("N", "this many aircraft, on 1090 MHz; the default rate is then 2.4M", (text) => {
    const count = parseCount(text);
    if (count === 0) throw new UsageError("give at least one aircraft");
    return count;
  }),
};

/** What `--adsb` changes of the defaults. */
export const TRAFFIC_DEFAULTS = { rate: 2.4e6, freq: 1090e6, noise: -36 };
