import type { SampleInfo } from "../metadata/info.js";
import { Converter } from "../samples/converter.js";
import { formats } from "../samples/format.js";
import type { SampleSource } from "./source.js";

/** The samples as interleaved I and Q, at most `BLOCK_SAMPLES` at a time. A block is yours to change until the next. */
export async function* floatBlocks(source: SampleSource): AsyncGenerator<Float32Array, void> {
  const converter = new Converter(source.info.format.value, formats.cf32, source.scale);
  for (let samples = await source.read(converter.input); samples > 0; samples = await source.read(converter.input)) {
    const bytes = converter.convert(samples);
    yield new Float32Array(bytes.buffer, bytes.byteOffset, samples * 2);
  }
}

/** The reverse: a cf32 source whose samples are `blocks`, of any sizes. All else is `base`'s. */
export function floatSource(
  base: Pick<SampleSource, "name" | "scale" | "live" | "task" | "close">,
  info: Omit<SampleInfo, "format">,
  blocks: AsyncIterable<Float32Array>,
): SampleSource {
  const iterator = blocks[Symbol.asyncIterator]();
  let pending: Uint8Array = new Uint8Array(0);
  return {
    name: base.name,
    scale: base.scale,
    live: base.live,
    task: base.task,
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
      await base.close();
      // A caller's generator that is stuck in a wait would never answer.
      const returned = iterator.return?.();
      if (base.task.signal.aborted) returned?.catch(() => {});
      else await returned;
    },
  };
}
