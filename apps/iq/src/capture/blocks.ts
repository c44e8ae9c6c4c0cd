import { Converter } from "../samples/converter.js";
import { formats } from "../samples/format.js";
import type { Capture, CaptureInfo } from "./capture.js";

/** A capture as interleaved I and Q, at most `BLOCK_SAMPLES` at a time. A block is yours to change until the next. */
export async function* floatBlocks(capture: Capture): AsyncGenerator<Float32Array, void> {
  const converter = new Converter(capture.info.format.value, formats.cf32, capture.scale);
  for (let samples = await capture.read(converter.input); samples > 0; samples = await capture.read(converter.input)) {
    const bytes = converter.convert(samples);
    yield new Float32Array(bytes.buffer, bytes.byteOffset, samples * 2);
  }
}

/** The reverse: a cf32 capture whose samples are `blocks`, of any sizes. Its name, scale and closing are `base`'s. */
export function floatCapture(
  base: Pick<Capture, "name" | "scale" | "close" | "likelierFormat">,
  info: Omit<CaptureInfo, "format">,
  blocks: AsyncIterable<Float32Array>,
): Capture {
  const iterator = blocks[Symbol.asyncIterator]();
  let pending: Uint8Array = new Uint8Array(0);
  return {
    name: base.name,
    scale: base.scale,
    likelierFormat: base.likelierFormat,
    info: { ...info, sha512: undefined, format: { value: formats.cf32, origin: "stage" } },
    async read(target) {
      while (pending.length === 0) {
        const { done, value } = await iterator.next();
        if (done) return 0;
        pending = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      }
      const samples = Math.floor(Math.min(pending.length, target.length) / 8);
      target.set(pending.subarray(0, samples * 8));
      pending = pending.subarray(samples * 8);
      return samples;
    },
    async close() {
      await iterator.return?.();
      await base.close();
    },
  };
}
