import { BLOCK_SAMPLES } from "../samples/format.js";
import type { SampleSource } from "./source.js";

/** More than a live input gives after an abort. Only files that are joined to one do, and they are left to their reader. */
const MOST_HELD_SAMPLES = 2 ** 23;

/**
 * Makes an abort close a pipeline's first source, whether or not anything is reading it. What a live source still has
 * to give is first read into memory, where a later reader finds it.
 */
export function closingOnAbort(source: SampleSource): SampleSource {
  const { signal } = source.task;
  const size = source.info.format.value.sampleBytes;
  const held: Uint8Array[] = [];
  let reading: Promise<number> | undefined;
  let rescued: Promise<void> | undefined;

  async function rescue(): Promise<void> {
    // The abort may come from a callback of a read that is only now beginning.
    await undefined;
    await reading;
    const block = new Uint8Array(BLOCK_SAMPLES * size);
    for (let samples = 0; samples <= MOST_HELD_SAMPLES; ) {
      const count = await source.read(block);
      if (count === 0) return source.close();
      held.push(block.slice(0, count * size));
      samples += count;
    }
  }

  function onAbort(): void {
    if (source.live) rescued = rescue();
    // The reader, if one comes, meets the same failure.
    (rescued ?? source.close()).catch(() => source.close()).catch(() => {});
  }

  async function readRescued(target: Uint8Array): Promise<number> {
    await rescued!.catch((error) => {
      if (held.length === 0) throw error;
    });
    const block = held.shift();
    if (!block) return source.read(target);
    const count = Math.floor(Math.min(block.length, target.length) / size);
    target.set(block.subarray(0, count * size));
    if (count * size < block.length) held.unshift(block.subarray(count * size));
    return count;
  }

  if (signal.aborted) onAbort();
  else signal.addEventListener("abort", onAbort);
  return {
    ...source,
    read(target, borrow) {
      if (rescued) return readRescued(target);
      reading = source.read(target, borrow);
      return reading;
    },
    close() {
      signal.removeEventListener("abort", onAbort);
      return source.close();
    },
  };
}
