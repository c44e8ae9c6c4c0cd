import { type Annotation, centerFrequencyAt, type StreamInfo } from "@bin/dsp";

/** What an annotation says, and where: in samples, and in cycles a sample from the centre. Its end may be `Infinity`. */
export function markOf(annotation: Annotation, info: StreamInfo) {
  const { start, length, lowFrequency, highFrequency, label, extra } = annotation;
  const rate = info.sampleRate;
  const offset = (frequency: number | undefined, otherwise: number) =>
    frequency === undefined || rate === undefined
      ? otherwise
      : Math.max(-0.5, Math.min(0.5, (frequency - (centerFrequencyAt(info, start) ?? 0)) / rate));
  const edges = [offset(lowFrequency, -0.5), offset(highFrequency, 0.5)];
  const end = length === undefined ? info.sections.find((next) => next.start > start)?.start : start + length;
  const comment = extra?.["core:comment"];
  const words = label ?? (typeof comment === "string" ? comment : "");
  return { start, end: end ?? Infinity, low: Math.min(...edges), high: Math.max(...edges), label: words };
}
