import { floatBlocks, floatCapture } from "../capture/blocks.js";
import type { Capture } from "../capture/capture.js";
import type { Job } from "../cli/job.js";
import { plural } from "../cli/text.js";
import type { Filter } from "../dsp/filter.js";
import { BLOCK_SAMPLES } from "../samples/format.js";
import type { StageOptions } from "./flags.js";
import { planStages } from "./plan.js";

/** The capture as it comes out of the stages that `options` ask for. */
export function runStages(capture: Capture, options: StageOptions, job: Job): Capture {
  const { filters, info } = planStages(capture.info, options);
  return filters.length === 0 ? capture : floatCapture(capture, info, filtered(capture, filters, job));
}

async function* filtered(capture: Capture, filters: readonly Filter[], job: Job): AsyncGenerator<Float32Array> {
  const batch = new Float32Array(2 * BLOCK_SAMPLES);
  for await (const block of floatBlocks(capture)) {
    for (const output of batched(through(filters, [block]), batch)) {
      yield output;
      // One block of input can become gigabytes.
      await job.checkpoint();
    }
  }
  for (const [index, filter] of filters.entries())
    yield* batched(through(filters.slice(index + 1), filter.end()), batch);

  const zeroed = filters.reduce((sum, filter) => sum + (filter.nonFiniteSamples ?? 0), 0);
  if (zeroed > 0)
    job.warn(`${capture.name}: read ${plural(zeroed, "NaN or infinite sample")} as zero before filtering`);
}

function through(filters: readonly Filter[], blocks: Iterable<Float32Array>): Iterable<Float32Array> {
  return filters.reduce(function* (inputs, filter) {
    for (const block of inputs) yield* filter.push(block);
  }, blocks);
}

/** Joins a filter's small pieces, each of which would otherwise be a write of its own. */
function* batched(pieces: Iterable<Float32Array>, batch: Float32Array): Generator<Float32Array> {
  let filled = 0;
  for (const piece of pieces) {
    if (filled + piece.length > batch.length) {
      yield batch.subarray(0, filled);
      filled = 0;
    }
    batch.set(piece, filled);
    filled += piece.length;
  }
  if (filled > 0) yield batch.subarray(0, filled);
}
