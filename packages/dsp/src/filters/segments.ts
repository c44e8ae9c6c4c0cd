import { Converter } from "../samples/converter.js";
import { BLOCK_SAMPLES, type FormatName, formats, sampleBytes } from "../samples/format.js";
import type { Scale } from "../samples/scale.js";
import { through } from "./filter.js";
import { Mixer } from "./mixer.js";
import { Resampler } from "./resampler.js";

/** A shift and a reduction of the rate, for a capture that can be read anywhere. It can be sent to another thread. */
export interface Narrowing {
  readonly format: FormatName;
  readonly scale: Scale;
  readonly samples: number;
  readonly sampleRate: number;
  readonly shift: number;
  /** Inputs for each output: a power of two, from 2 to `MOST_DECIMATION`. */
  readonly decimation: number;
}

export const SEGMENT_SAMPLES = 2 ** 19;
/** With more, the margins would be a large part of the work. */
export const MOST_DECIMATION = 1024;
/** In outputs. The half-band filters together reach no further than this. */
const MARGIN = 32;

/**
 * Gives the same bits as `shift` and `resample`, a segment at a time, so that threads can share a capture. A margin
 * before each segment washes the one before out of the filters. The first has none, so no other may come before it.
 */
export class SegmentNarrower {
  readonly #converter: Converter;
  readonly #mixer: Mixer | undefined;
  #resampler: Resampler;
  #inputs = 0;
  #outputs = 0;

  /** `read` fills `target` with the capture's bytes, from the given one on. */
  constructor(
    private readonly narrowing: Narrowing,
    private readonly read: (target: Uint8Array, position: number) => void,
  ) {
    const { format, scale, sampleRate, shift, decimation } = narrowing;
    this.#converter = new Converter(formats[format], formats.cf32, scale);
    this.#mixer = shift === 0 ? undefined : new Mixer(shift, sampleRate);
    this.#resampler = new Resampler(sampleRate, sampleRate / decimation);
  }

  /** Fills `output` with the segment's samples. Returns how many of its inputs were NaN or infinite. */
  narrow(segment: number, output: Float32Array): number {
    const { samples, sampleRate, decimation } = this.narrowing;
    const start = segment * SEGMENT_SAMPLES;
    const end = Math.min(start + SEGMENT_SAMPLES, samples);
    const from = Math.max(start - MARGIN * decimation, 0);
    const to = Math.min(end + MARGIN * decimation, samples);
    const firstOutput = (this.#inputs + start - from) / decimation;
    const keep = (blocks: Iterable<Float32Array>) => {
      for (const block of blocks) {
        const at = 2 * (this.#outputs - firstOutput);
        if (at < output.length) output.set(block.subarray(Math.max(-at, 0), output.length - at), Math.max(at, 0));
        this.#outputs += block.length / 2;
      }
    };

    this.#mixer?.seek(from);
    keep(this.#filtered(from, start));
    const before = this.#resampler.nonFiniteSamples;
    keep(this.#filtered(start, end));
    const nonFinite = this.#resampler.nonFiniteSamples - before;
    keep(this.#filtered(end, to));
    if (to === samples) {
      keep(this.#resampler.end());
      // A very short last segment may still follow.
      this.#resampler = new Resampler(sampleRate, sampleRate / decimation);
      this.#inputs = this.#outputs = 0;
    }
    return nonFinite;
  }

  *#filtered(from: number, to: number): Generator<Float32Array> {
    const bytes = sampleBytes(formats[this.narrowing.format]);
    const filters = this.#mixer ? [this.#mixer, this.#resampler] : [this.#resampler];
    for (let at = from; at < to; at += BLOCK_SAMPLES) {
      const count = Math.min(BLOCK_SAMPLES, to - at);
      this.read(this.#converter.input.subarray(0, count * bytes), at * bytes);
      const { buffer, byteOffset } = this.#converter.convert(count);
      this.#inputs += count;
      yield* through(filters, [new Float32Array(buffer, byteOffset, 2 * count)]);
    }
  }
}
