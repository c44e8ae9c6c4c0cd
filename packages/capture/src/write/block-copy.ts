import { readSync, writeSync } from "node:fs";
import type { FormatName } from "@bin/dsp";
import { Converter, formats, LARGE_BLOCK_SAMPLES, type Scale, sampleBytes } from "@bin/dsp/internal";

interface Place {
  readonly fd: number;
  readonly offset: number;
  readonly format: FormatName;
}

/** A conversion from one file to another, as plain data that two threads can share. */
export interface CopyOrder {
  readonly from: Place;
  readonly to: Place;
  readonly samples: number;
  readonly scale: Scale;
  /** In shared memory: how many blocks have been taken, how many are written, and whether to stop. */
  readonly counters: Int32Array;
}

export const [TAKEN, WRITTEN, STOP] = [0, 1, 2];

/** Takes the next free block, converts it and writes it at its own offset, and yields. It stops all threads if it fails. */
export function* copyBlocks({ from, to, samples, scale, counters }: CopyOrder): Generator<void, void> {
  const [fromBytes, toBytes] = [sampleBytes(formats[from.format]), sampleBytes(formats[to.format])];
  const converter = new Converter(formats[from.format], formats[to.format], scale, LARGE_BLOCK_SAMPLES);
  try {
    while (Atomics.load(counters, STOP) === 0) {
      const first = Atomics.add(counters, TAKEN, 1) * LARGE_BLOCK_SAMPLES;
      const count = Math.min(LARGE_BLOCK_SAMPLES, samples - first);
      if (count <= 0) return;
      const wanted = count * fromBytes;
      if (readSync(from.fd, converter.input, 0, wanted, from.offset + first * fromBytes) < wanted) return;
      const block = converter.convert(count);
      if (writeSync(to.fd, block, 0, block.length, to.offset + first * toBytes) < block.length) return;
      Atomics.add(counters, WRITTEN, 1);
      yield;
    }
  } catch {
    // The block stays unwritten, and the conversion that starts over meets the same fault and reports it.
  } finally {
    Atomics.store(counters, STOP, 1);
  }
}
