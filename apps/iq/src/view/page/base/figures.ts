// Times and frequencies as people read them. Without a sample rate they stay in samples, and in cycles a sample.

import { formatCount, hertzUnit } from "../../../cli/wording.js";
import { capture, tuningAt } from "./capture.js";

/** With a true minus sign, which zero never has. */
export const signed = (text: string): string => text.replace(/^-(?=[0.]*( |$))/, "").replace(/^-/, "−");

/** With the decimals that tell two values `step` apart. */
export const fixed = (value: number, step: number): string =>
  signed(value.toFixed(Math.max(0, Math.min(12, Math.ceil(-Math.log10(step) - 1e-9)))));

const PREFIXES = ["n", "µ", "m", "", "k", "M", "G"];

/** To four digits, as in `12.35 kHz`. */
export function withPrefix(value: number, unit: string): string {
  const rounded = Number(value.toPrecision(4));
  const power = rounded === 0 ? 0 : Math.max(-3, Math.min(Math.floor(Math.log10(Math.abs(rounded)) / 3), 3));
  return `${signed(String(Number((rounded / 1000 ** power).toPrecision(4))))} ${PREFIXES[power + 3]}${unit}`;
}

/** From the input's start, so that it can be given to --start. `step` is how many samples must be told apart. */
export function timeText(sample: number, step: number): string {
  const { sampleRate: rate, origin } = capture;
  if (!rate) return `sample ${formatCount(Math.round(origin + sample))}`;
  return `${fixed((origin + sample) / rate, Math.max(step, 0.5) / rate)} s`;
}

export function durationText(samples: number): string {
  const rate = capture.sampleRate;
  if (!rate) return `${formatCount(Math.round(samples))} samples`;
  return samples >= 1000 * rate ? `${formatCount(Math.round(samples / rate))} s` : withPrefix(samples / rate, "s");
}

/** Absolute where the centre at that sample is known, and otherwise an offset with its sign. */
export function frequencyText(cycles: number, sample: number, step: number): string {
  const rate = capture.sampleRate;
  const plus = cycles > 0 ? "+" : "";
  if (!rate) return `${plus}${fixed(cycles, step)} c/sample`;
  const { centre } = tuningAt(sample);
  const [unit, size] = hertzUnit(Math.abs(centre ?? 0) + rate / 2);
  return `${centre === null ? plus : ""}${fixed(((centre ?? 0) + cycles * rate) / size, (step * rate) / size)} ${unit}`;
}

export const bandwidthText = (cycles: number): string =>
  capture.sampleRate ? withPrefix(cycles * capture.sampleRate, "Hz") : `${Number(cycles.toPrecision(4))} c/sample`;

/** The time of day at a sample, if the capture tells it. */
export function clockText(sample: number): string | undefined {
  const rate = capture.sampleRate;
  const { start, time } = tuningAt(sample);
  if (time === null || !rate) return undefined;
  const day = new Date(time + (1000 * (sample - start)) / rate).toJSON() as string | null;
  return day ? `${day.slice(-13, -1)} UTC` : undefined;
}
