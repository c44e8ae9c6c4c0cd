import type { Carrier } from "../keying/carrier.js";
import type { Train } from "../keying/runs.js";
import type { Fit } from "./fit.js";
import type { Widths } from "./widths.js";

/** A packet as it was measured, in samples. */
export interface Measured extends Carrier {
  readonly trains: readonly Train[];
  readonly widths: Widths;
  readonly fit: Fit | undefined;
}

/** Each field is named, since spreading them takes many times as long. */
export function measured({ trains, widths, fit }: Omit<Measured, keyof Carrier>, carrier: Carrier): Measured {
  const { modulation, power, noise, frequency, shift } = carrier;
  return { trains, widths, fit, modulation, power, noise, frequency, shift };
}
