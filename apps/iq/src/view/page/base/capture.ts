import type { Area, Description, Tuning } from "../../protocol/messages.js";
import { askJson } from "./server.js";

export const capture = await askJson<Description>("capture");

export const WHOLE: Area = { start: 0, end: capture.samples, low: -0.5, high: 0.5 };

export const tuningAt = (sample: number): Tuning =>
  capture.tunings.findLast(({ start }) => start <= sample) ?? capture.tunings[0]!;

/** The centre frequency over a span. Null if it is unknown or changes, or if there is no rate to count from it. */
export function centreOver(start: number, end: number): number | null {
  const { centre } = tuningAt(start);
  const changes = capture.tunings.some((next) => next.start > start && next.start < end && next.centre !== centre);
  return changes || capture.sampleRate === null ? null : centre;
}
