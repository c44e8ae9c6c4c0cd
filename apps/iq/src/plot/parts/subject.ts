import type { StreamInfo } from "@bin/dsp";
import type { survey } from "@bin/dsp/internal";
import { hertzUnit } from "../../cli/wording.js";
import type { Axis } from "./axes.js";

/** What is being drawn. */
export interface Subject {
  readonly title: string;
  readonly info: StreamInfo;
  readonly survey: Awaited<ReturnType<typeof survey>>;
  /** Where the time axis begins: in seconds, or in samples when the rate is unknown. */
  readonly origin: number;
}

export function timeAxis({ info, survey, origin }: Subject): Axis {
  const rate = info.sampleRate;
  return { label: rate ? "Time (s)" : "Time (samples)", domain: [origin, origin + survey.samples / (rate ?? 1)] };
}

export function frequencyAxis({ info }: Subject): Axis {
  const rate = info.sampleRate;
  const centre = info.centerFrequency;
  if (rate === undefined) return { label: "Frequency (cycles/sample)", domain: [-0.5, 0.5] };
  const [unit, scale] = hertzUnit(Math.abs(centre ?? 0) + rate / 2);
  return {
    label: `${centre === undefined ? "Offset" : "Frequency"} (${unit})`,
    domain: [((centre ?? 0) - rate / 2) / scale, ((centre ?? 0) + rate / 2) / scale],
  };
}
