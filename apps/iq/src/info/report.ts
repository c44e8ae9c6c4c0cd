import type { Origin } from "../capture/capture.js";
import type { Input } from "../capture/open.js";
import type { Job } from "../cli/job.js";
import { plural } from "../cli/text.js";
import { frameBytes } from "../containers/container.js";
import { formatTime } from "../containers/time.js";

/** What `iq info --json` prints. Null is unknown. */
export interface Report {
  readonly input: string;
  readonly container: string;
  readonly format: string;
  readonly isIq: boolean;
  readonly channels: number;
  readonly samples: number | null;
  readonly sampleRate: number | null;
  readonly centerFrequency: number | null;
  readonly durationSeconds: number | null;
  readonly startTime: string | null;
  readonly localStartTime: string | null;
  readonly origins: Readonly<Record<"format" | "sampleRate" | "centerFrequency" | "startTime", Origin | null>>;
  readonly captures: readonly { start: number; centerFrequency: number | null; startTime: string | null }[];
  readonly annotationCount: number;
  readonly description: string | null;
  readonly hardware: string | null;
  readonly recordings: readonly string[];
  readonly verified: boolean | null;
  readonly warnings: readonly string[];
}

const timeText = (time: bigint | undefined) => (time === undefined ? null : formatTime(time));
const textOf = (value: unknown) => (typeof value === "string" && value !== "" ? value : null);

export function reportOf(path: string, input: Input, verified: boolean | null, job: Job): Report {
  const { format, sampleRate, centerFrequency, startTime, container, sections, annotations, extra } = input.info;
  const { layout, dataBytes, declaredBytes, recordings = [] } = input.contents;
  const bytes = dataBytes ?? declaredBytes;
  const frame = frameBytes(format.value, layout);
  if (bytes !== undefined && bytes % frame > 0) {
    job.warn(
      `${input.name}: the input ends in the middle of a sample; not counting the last ${plural(bytes % frame, "byte")}`,
    );
  }
  const samples = bytes === undefined ? null : Math.floor(bytes / frame);
  return {
    input: path,
    container,
    // Real formats go by rtl_433's and inspectrum's names, such as s16.
    format: layout?.real ? format.value.name.replace(/^c/, "") : format.value.name,
    isIq: layout === undefined,
    channels: layout?.channels ?? 1,
    samples,
    sampleRate: sampleRate?.value ?? null,
    centerFrequency: centerFrequency?.value ?? null,
    durationSeconds: samples === null || !sampleRate ? null : samples / sampleRate.value,
    startTime: timeText(startTime?.value),
    localStartTime: timeText(input.nameClaims.localTime)?.replace("Z", "") ?? null,
    origins: {
      format: format.origin,
      sampleRate: sampleRate?.origin ?? null,
      centerFrequency: centerFrequency?.origin ?? null,
      startTime: startTime?.origin ?? null,
    },
    captures: sections.map((section) => ({
      start: section.start,
      centerFrequency: section.centerFrequency ?? null,
      startTime: timeText(section.startTime),
    })),
    annotationCount: annotations.length,
    description: textOf(extra?.["core:description"]),
    hardware: textOf(extra?.["core:hw"]),
    recordings,
    verified,
    warnings: job.warnings,
  };
}
