import { CELL, type Memory, type Moments } from "../search/memory.js";
import type { Span } from "../search/spans.js";
import { scattered } from "./levels.js";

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
/** This many cells tell a long span's moments better than its tail tells those of the noise. */
const ENOUGH_CELLS = 128;

function momentsOf(samples: Float32Array, count: number, memory: Memory): Omit<Moments, "i" | "q" | "load"> {
  if (count < 2 * ENOUGH_CELLS * CELL) return memory.moments(samples.byteOffset, count);
  const mean = { power: 0, turnReal: 0, turnImaginary: 0 };
  for (let index = 0; index < ENOUGH_CELLS; index++) {
    const cell = memory.moments(samples.byteOffset + 8 * scattered(index, count - CELL), CELL);
    mean.power += cell.power / ENOUGH_CELLS;
    mean.turnReal += cell.turnReal / ENOUGH_CELLS;
    mean.turnImaginary += cell.turnImaginary / ENOUGH_CELLS;
  }
  return mean;
}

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

    const all = momentsOf(samples, count - tail, memory);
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
