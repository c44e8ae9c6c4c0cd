import { IqError, type SampleFormat } from "@bin/dsp";
import type { Encoder, SampleSource } from "@bin/dsp/internal";
import type { SampleSink } from "../headers/container.js";
import type { Destination } from "../output/destination.js";
import type { Outputs } from "../output/outputs.js";

interface Target {
  readonly to: Destination;
  readonly outputs: Outputs;
  readonly sink: SampleSink;
  /** Of the encoder's blocks. */
  readonly format: SampleFormat;
}

/** Writes as much of a block that did not fit as there is room for. Returns how many samples that was. */
async function salvage(sink: SampleSink, block: Uint8Array, bytes: number): Promise<number> {
  let done = 0;
  try {
    while (done < block.length) {
      const piece = block.subarray(done, done + 256 * bytes);
      await sink.write(piece);
      done += piece.length;
    }
  } catch {
    // The caller reports the first failure, which had the same cause.
  }
  return done / bytes;
}

const isClosed = (error: unknown) => error instanceof IqError && error.code === "closed";

/** Writes all of an encoder's blocks and finishes the sink, also if a live input fails. Returns the samples kept. */
export async function record(
  { live, task }: SampleSource,
  encoder: Encoder,
  { to, outputs, sink, format }: Target,
): Promise<number> {
  task.isRecording = true;
  let samples = 0;
  let fault: unknown;
  let unwritten: Uint8Array | undefined;
  try {
    for (unwritten = await encoder.next(); unwritten; unwritten = await encoder.next()) {
      await sink.write(unwritten);
      samples += unwritten.length / format.sampleBytes;
      unwritten = undefined;
      if (live) outputs.markIrreplaceable();
    }
  } catch (error) {
    // A live recording is finished whatever stopped it, even the end of a listing that is printed beside it.
    if (!live || (unwritten && isClosed(error))) throw error;
    if (unwritten && typeof to === "string") samples += await salvage(sink, unwritten, format.sampleBytes);
    if (samples === 0) throw error;
    outputs.markIrreplaceable();
    if (!isClosed(error)) fault = error;
  }
  outputs.releaseReserve();
  try {
    samples = (await sink.finish(samples)) ?? samples;
  } finally {
    if (fault) task.failAfter(fault, samples);
  }
  return samples;
}
