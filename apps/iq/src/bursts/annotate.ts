import type { Annotation, Capture, CaptureInfo } from "../capture/capture.js";
import { type WriteOptions, writeCapture } from "../capture/write.js";
import type { Job } from "../cli/job.js";
import { Converter } from "../samples/converter.js";
import { BLOCK_SAMPLES, formats, sampleBytes } from "../samples/format.js";
import { centreAt } from "../stages/metadata.js";
import type { Burst } from "./finder.js";

export function burstAnnotation({ start, length, band }: Burst, count: number, info: CaptureInfo): Annotation {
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

/**
 * Copies a capture to a SigMF recording while `observer` sees its samples, so that a pipe is read only once.
 * `annotations` may grow until the observer ends: SigMF's metadata is written after its samples.
 */
export async function copyAnnotated(
  capture: Capture,
  annotations: readonly Annotation[],
  observer: Observer,
  destination: { path: string; options: WriteOptions; job: Job },
): Promise<void> {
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
  const { path, options, job } = destination;
  await writeCapture({ ...capture, info: { ...capture.info, annotations }, read }, path, options, job);
}
