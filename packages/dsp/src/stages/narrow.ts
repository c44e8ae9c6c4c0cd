// Shifting and halving the rate, in segments that threads can share. The bits are those of `shift` and `resample`.

import { through } from "../filters/filter.js";
import { Mixer } from "../filters/mixer.js";
import { Resampler } from "../filters/resampler.js";
import { Converter } from "../samples/converter.js";
import { formats } from "../samples/format.js";
import { inSegments, type SegmentJob } from "../stream/segments.js";
import type { SampleSource } from "../stream/source.js";
import { chainOf, warnOfZeroed } from "./filtered.js";

interface Narrowing {
  readonly sampleRate: number;
  readonly shift: number;
  /** Inputs for each output: a power of two. */
  readonly decimation: number;
}

/** With more, the segments would be large, or their margins much of the work. */
const MOST_DECIMATION = 1024;
/** In outputs. The half-band filters together reach no further than this, so a margin washes another segment out of them. */
const MARGIN = 32;

const stepFor = (decimation: number) => Math.max(2 ** 19, 16 * MARGIN * decimation);

export const narrowJob: SegmentJob<Narrowing, { samples: Float32Array; nonFinite: number }> = {
  name: "narrow",
  mostThreads: 4,
  layout: ({ decimation }) => ({
    step: stepFor(decimation),
    overlap: 2 * MARGIN * decimation,
    outputBytes: 8 * (stepFor(decimation) / decimation + 3 * MARGIN),
  }),

  async prepare({ format, scale, sampleRate, shift, decimation }) {
    const converter = new Converter(formats[format], formats.cf32, scale);
    const mixer = shift === 0 ? undefined : new Mixer(shift, sampleRate);
    const resampler = new Resampler(sampleRate, sampleRate / decimation);
    const filters = mixer ? [mixer, resampler] : [resampler];
    const step = stepFor(decimation);
    const size = formats[format].sampleBytes;
    // Outputs lag inputs by up to a margin, so a segment's first outputs belong to the one that this thread had before.
    let owed = 0;

    return ({ index, bytes, isLast, output }) => {
      const outputs = Math.ceil(bytes.length / size / decimation);
      const samples = new Float32Array(output);
      let filled = 0;
      const keep = (blocks: Iterable<Float32Array>) => {
        for (const block of blocks) {
          samples.set(block, filled);
          filled += block.length;
        }
      };

      // The segment before has counted the overlap.
      const seen = index > 0 ? 2 * MARGIN * decimation * size : 0;
      mixer?.seek(index * step);
      keep(through(filters, converter.floatsOf(bytes.subarray(0, seen))));
      const counted = resampler.nonFiniteSamples;
      keep(through(filters, converter.floatsOf(bytes.subarray(seen))));
      if (isLast) keep(resampler.end());

      const [from, to] = [owed + (index > 0 ? MARGIN : 0), owed + outputs - (isLast ? 0 : MARGIN)];
      owed += outputs - filled / 2;
      return { samples: samples.subarray(2 * from, 2 * to), nonFinite: resampler.nonFiniteSamples - counted };
    };
  },
};

async function* blocksOf(source: SampleSource, narrowing: Narrowing): AsyncGenerator<Float32Array> {
  let zeroed = 0;
  for await (const { samples, nonFinite } of inSegments(source, narrowJob, narrowing)) {
    zeroed += nonFinite;
    yield samples;
  }
  warnOfZeroed(source, zeroed);
}

/**
 * The source's samples at a rate that is lower by a power of two, in place of reading it. Gives undefined unless threads
 * would help, and its only stage, if any, is a shift.
 */
export function narrowed(source: SampleSource, decimation: number): AsyncIterable<Float32Array> | undefined {
  const { first, filters } = chainOf(source);
  const mixer = filters.find((filter) => filter instanceof Mixer);
  if (filters.length > (mixer ? 1 : 0) || !first.task.isWorthSharing(first)) return undefined;
  if (decimation < 2 || decimation > MOST_DECIMATION) return undefined;
  return blocksOf(first, { sampleRate: first.info.sampleRate!.value, shift: mixer?.shift ?? 0, decimation });
}
