import type { Memory } from "../search/memory.js";
import type { Span } from "../search/spans.js";

/** A span's samples at a lower rate. Each stands for `step` of the stream's. */
export interface Channel {
  readonly start: number;
  readonly step: number;
  readonly samples: Float32Array;
  /** How many at the end are known to be background. */
  readonly tail: number;
}

/** Ratios of signal to noise: one that needs no more filtering, and one that is worth blurring the signal for. */
const AMPLE = 400;
const POOR = 12;

/**
 * The span, and then ever narrower channels around its signal. Each averages pairs of samples of the last, after
 * undoing the carrier's turn between them, which halves the noise wherever the carrier is. That stops when neighbouring
 * samples of the signal are no longer alike.
 */
export function narrowed(span: Span, memory: Memory): Channel[] {
  const channels: Channel[] = [{ start: span.start, step: 1, samples: span.samples, tail: span.tail }];
  for (let used = 0; ; ) {
    const { start, step, samples, tail } = channels.at(-1)!;
    const count = samples.length / 2;
    const ratio = span.noise > 0 ? (step * span.peak) / span.noise : span.peak > 0 ? Infinity : step * POOR;
    if (ratio > AMPLE || count < 512) return channels;

    const all = memory.moments(samples.byteOffset, count - tail);
    const noise =
      tail >= 64
        ? memory.moments(samples.byteOffset + 8 * (count - tail), tail)
        : { power: span.noise / step, turnReal: 0, turnImaginary: 0 };
    const real = all.turnReal - noise.turnReal;
    const imaginary = all.turnImaginary - noise.turnImaginary;
    const size = Math.hypot(real, imaginary);
    if (!(size > Math.max((ratio < POOR ? 0.75 : 0.9) * (all.power - noise.power), 0))) return channels;

    const halved = memory.halved.subarray(used, used + 2 * (count >> 1));
    memory.kernel.halve(samples.byteOffset, count >> 1, real / size, imaginary / size, halved.byteOffset);
    channels.push({ start, step: 2 * step, samples: halved, tail: tail >> 1 });
    used += halved.length;
  }
}
