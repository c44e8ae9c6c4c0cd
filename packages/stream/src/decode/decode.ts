import type { CompleteParser } from "@bin/core";
import { mayHoldViews } from "@bin/core/feed";
import { iterate } from "../reader/iteration.js";
import type { DecodeOptions } from "../reader/options.js";
import { intakeOf } from "../reader/reader.js";
import type { Source } from "../sources/source.js";
import { Framer } from "./framer.js";

/** How many values `decode` parses ahead, so that one huge chunk does not become one huge array. */
const AHEAD = 512;

function open<T>(parser: CompleteParser<T>, source: Source, options: DecodeOptions) {
  const intake = intakeOf(source, options);
  try {
    const framer = new Framer(parser, intake.feed, options);
    if (intake.supply.allowReuse && !mayHoldViews(parser)) intake.supply.allowReuse();
    return { intake, framer };
  } catch (error) {
    intake.abandon(error);
    throw error;
  }
}

/**
 * Reads values until the source ends, and yields each as soon as its bytes decide it. However the loop stops, the
 * source is closed.
 * @example
 * const values = [];
 * for await (const value of decode(u16be, [Uint8Array.of(0, 1, 0), Uint8Array.of(2)])) values.push(value);
 * values // [1, 2]
 */
export function decode<T>(
  parser: CompleteParser<T>,
  source: Source,
  options: DecodeOptions = {},
): AsyncIterableIterator<T> {
  const { intake, framer } = open(parser, source, options);
  return iterate(intake, (values) => framer.drain(values, AHEAD));
}

/** As `decode`, with one array for each chunk that finishes any values. That saves a promise for each value. */
export function decodeBatches<T>(
  parser: CompleteParser<T>,
  source: Source,
  options: DecodeOptions = {},
): AsyncIterableIterator<T[]> {
  const { intake, framer } = open(parser, source, options);
  return iterate(intake, (batches) => {
    const values: T[] = [];
    try {
      framer.drainAll(values);
    } finally {
      if (values.length > 0) batches.push(values);
    }
    return true;
  });
}
