import { type Annotation, centerFrequencyAt, formats, type StreamInfo } from "@bin/dsp";
import { Converter, type SampleSource } from "@bin/dsp/internal";

export function burstAnnotation(
  { start, length, band }: { start: number; length: number; band?: { low: number; high: number } | undefined },
  count: number,
  info: StreamInfo,
): Annotation {
  const [rate, centre] = [info.sampleRate, centerFrequencyAt(info, start) ?? 0];
  const edges = rate !== undefined &&
    band && {
      lowFrequency: centre + Math.floor(band.low * rate),
      highFrequency: centre + Math.ceil(band.high * rate),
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
    const samples = await capture.read(target.subarray(0, converter.input.length));
    if (samples === 0) await observer.end();
    for (const block of converter.floatsOf(target.subarray(0, samples * format.sampleBytes)))
      await observer.push(block);
    return samples;
  };
  return { ...capture, read };
}
