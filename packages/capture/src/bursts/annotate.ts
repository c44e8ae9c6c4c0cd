import {
  type Annotation,
  BLOCK_SAMPLES,
  Converter,
  centreAt,
  type FoundBurst,
  formats,
  type SampleInfo,
  type SampleSource,
  sampleBytes,
} from "@bin/dsp/internal";

export function burstAnnotation({ start, length, band }: FoundBurst, count: number, info: SampleInfo): Annotation {
  const rate = info.sampleRate?.value;
  const edges = rate !== undefined &&
    band && {
      lowFrequency: centreAt(start, info) + Math.floor(band.low * rate),
      highFrequency: centreAt(start, info) + Math.ceil(band.high * rate),
    };
  return { start, length, ...edges, label: `burst ${count}`, extra: { "core:generator": "iq bursts" } };
}

export interface Observer {
  push(block: Float32Array): Promise<void>;
  end(): Promise<void>;
}

/** The same source, with `observer` shown its samples as they are read: so a pipe can be both searched and copied. */
export function observed(capture: SampleSource, observer: Observer): SampleSource {
  const format = capture.info.format.value;
  const converter = new Converter(format, formats.cf32, capture.scale);
  const read = async (target: Uint8Array) => {
    const samples = await capture.read(target.subarray(0, BLOCK_SAMPLES * sampleBytes(format)));
    if (samples === 0) {
      await observer.end();
    } else {
      converter.input.set(target.subarray(0, samples * sampleBytes(format)));
      const floats = converter.convert(samples);
      await observer.push(new Float32Array(floats.buffer, floats.byteOffset, 2 * samples));
    }
    return samples;
  };
  return { ...capture, read };
}
