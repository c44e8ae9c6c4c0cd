// SDRangel's extension keys say how to read its samples, so they cannot be copied like any other.

import { formats, type SampleFormat } from "@bin/dsp";
import { formatSi, type Task } from "@bin/dsp/internal";
import type { Fields } from "./fields.js";

export const SDRANGEL_RATE = "sdrangel:sample_rate";

/** A 24-bit build of SDRangel calls its samples ci32_le, though they use only the low 24 bits. */
export function sdrangelFormat(global: Fields, stated: SampleFormat): SampleFormat {
  return global.take("sdrangel:rx_bits") === 24 && stated === formats.cs32 ? formats.sc32q23 : stated;
}

/** SDRangel gives each capture a rate of its own. Returns the recording's: `stated`, or else the first capture's. */
export function sdrangelRate(captures: readonly Fields[], stated: number | undefined, task: Task): number | undefined {
  let rate = stated;
  let warned = false;
  for (const capture of captures) {
    const own = capture.take(SDRANGEL_RATE);
    if (typeof own !== "number" || !(own > 0)) continue;
    rate ??= own;
    if (Math.abs(own - rate) < 1 || warned) continue;
    warned = true;
    task.warn(
      "metadata",
      `${capture.place}: its rate is ${formatSi(own, "S/s")}, but iq keeps to ${formatSi(rate, "S/s")}`,
    );
  }
  return rate;
}
