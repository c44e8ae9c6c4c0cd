/**
 * Turns blocks of interleaved I and Q into others, and gives the same samples however the input is cut.
 * A block that it yields is valid until the next is asked for.
 */
export interface Filter {
  /** How many NaN or infinite samples it read as zero, because they would have spread. */
  readonly nonFiniteSamples?: number;
  push(block: Float32Array): Iterable<Float32Array>;
  /** Yields what was held back. */
  end(): Iterable<Float32Array>;
}

/** Cuts a block into pieces of at most `samples` samples. */
export function* pieces(block: Float32Array, samples: number): Generator<Float32Array> {
  for (let at = 0; at < block.length; at += 2 * samples) yield block.subarray(at, at + 2 * samples);
}

function* pushAll(blocks: Iterable<Float32Array>, filter: Filter): Generator<Float32Array> {
  for (const block of blocks) yield* filter.push(block);
}

/** Passes blocks through each filter in turn. */
export const through = (filters: readonly Filter[], blocks: Iterable<Float32Array>): Iterable<Float32Array> =>
  filters.reduce(pushAll, blocks);
