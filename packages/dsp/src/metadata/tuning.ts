import { checkNumber } from "../base/errors.js";
import type { SampleInfo } from "./info.js";

export interface Tuning {
  /** In samples a second. */
  readonly sampleRate?: number | undefined;
  /** In Hz. */
  readonly centerFrequency?: number | undefined;
}

export function checkTuning({ sampleRate, centerFrequency }: Tuning): void {
  if (sampleRate !== undefined) checkNumber("sampleRate", sampleRate, 1e-6, 1e12);
  if (centerFrequency !== undefined) checkNumber("centerFrequency", centerFrequency);
}

/** The metadata of samples about which nothing is known but what a caller says. */
export function bareInfo(tuning: Tuning): Omit<SampleInfo, "format"> {
  checkTuning(tuning);
  const fact = (value: number | undefined) => (value === undefined ? undefined : { value, origin: "option" as const });
  const { sampleRate, centerFrequency } = tuning;
  return {
    container: "raw",
    sampleRate: fact(sampleRate),
    centerFrequency: fact(centerFrequency),
    annotations: [],
    sections: [],
  };
}
