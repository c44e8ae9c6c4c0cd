// A long stream can be scanned in segments, by two threads at once. Each segment starts early, so that a scanner that
// jumps to it has the same state by the time that it matters as one that read all that came before.

import { concat } from "@bin/core/bytes";
import {
  BLOCK_SAMPLES,
  Converter,
  formats,
  type SampleFormat,
  type SampleSource,
  type Scale,
  sampleBytes,
} from "@bin/dsp/internal";
import { Scanner, SEGMENT_SAMPLES, SETTLING_SAMPLES } from "./scanner.js";

/** The samples that a segment shares with the next. */
const OVERLAP = BLOCK_SAMPLES;
/** A segment gives the guesses from here on. By then its search has fallen into step, and a frame still fits in the overlap. */
const HANDOVER = (SETTLING_SAMPLES + OVERLAP) / 2;
/** So many segments may wait for one before them, which gives the other thread time to start. */
const MOST_WAITING = 24;

/** All that another thread needs to know of a stream. */
export interface ScanSettings {
  readonly format: SampleFormat["name"];
  readonly scale: Scale;
  readonly sampleRate: number;
  readonly thorough: boolean;
}

export interface Segment {
  readonly index: number;
  /** The samples, in the stream's format. The last segment, and no other, does not fill its buffer. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface Scanned {
  /** For `Guesses`. */
  readonly records: Uint8Array<ArrayBuffer>;
  /** How many samples were NaN or infinite. */
  readonly unusable: number;
}

/** Another thread, which has a `SegmentScanner`. */
export interface ScanHelper {
  /** Whether it should be given another segment now. */
  hasRoom(): Promise<boolean>;
  /** Takes the segment's buffer, and gives it back. */
  scan(segment: Segment): Promise<Scanned & { readonly buffer: ArrayBuffer }>;
  close(): Promise<void>;
}

const isLast = ({ bytes }: Segment) => bytes.length < bytes.buffer.byteLength;

/** Scans any segments of one stream, in rising order. */
export class SegmentScanner {
  readonly #converter: Converter;
  readonly #scanner: Scanner;

  constructor({ format, scale, sampleRate, thorough }: ScanSettings) {
    this.#converter = new Converter(formats[format], formats.cf32, scale);
    this.#scanner = new Scanner(sampleRate, thorough);
  }

  scan(segment: Segment): Scanned {
    const scanner = this.#scanner;
    const { index, bytes } = segment;
    const first = index * SEGMENT_SAMPLES;
    if (index > 0) scanner.jumpTo(first);
    scanner.keepBetween(
      index > 0 ? first + HANDOVER : 0,
      isLast(segment) ? Infinity : first + SEGMENT_SAMPLES + HANDOVER,
    );

    const records: Uint8Array[] = [];
    let counted = scanner.unusableSamples;
    const blockBytes = this.#converter.input.length;
    for (let at = 0; at < bytes.length; at += blockBytes) {
      records.push(scanner.push(this.#floats(bytes.subarray(at, at + blockBytes))));
      // The segment before has counted the overlap.
      if (at === 0 && index > 0) counted = scanner.unusableSamples;
    }
    if (isLast(segment)) records.push(scanner.end());
    return { records: concat(...records), unusable: scanner.unusableSamples - counted };
  }

  #floats(block: Uint8Array): Float32Array {
    const { input } = this.#converter;
    input.set(block);
    const floats = this.#converter.convert((block.length * BLOCK_SAMPLES) / input.length);
    return new Float32Array(floats.buffer, floats.byteOffset, floats.length / 4);
  }
}

/** If reading fails, the samples before the fault come as a last segment. Buffers are taken from `spare` while it has any. */
async function* segmentsOf(source: SampleSource, spare: ArrayBuffer[]): AsyncGenerator<Segment, void> {
  const size = sampleBytes(source.info.format.value);
  const overlap = new Uint8Array(size * OVERLAP);
  for (let index = 0; ; index++) {
    const bytes = new Uint8Array(spare.pop() ?? new ArrayBuffer(size * (SEGMENT_SAMPLES + OVERLAP)));
    bytes.set(overlap);
    let filled = index > 0 ? overlap.length : 0;
    try {
      for (let samples = 1; samples > 0 && filled < bytes.length; filled += size * samples) {
        samples = await source.read(bytes.subarray(filled));
      }
    } finally {
      if (filled < bytes.length) yield { index, bytes: bytes.subarray(0, filled) };
    }
    if (filled < bytes.length) return;
    overlap.set(bytes.subarray(-overlap.length));
    yield { index, bytes };
  }
}

/** Scans each segment here, unless the helper has room for it. The results come in order. */
export async function* scanInSegments(
  source: SampleSource,
  thorough: boolean,
  startHelper: (settings: ScanSettings) => ScanHelper,
): AsyncGenerator<Scanned, void> {
  const { format, sampleRate } = source.info;
  const settings = { format: format.value.name, scale: source.scale, sampleRate: sampleRate!.value, thorough };
  const here = new SegmentScanner(settings);
  const spare: ArrayBuffer[] = [];
  const waiting: { result: Scanned | Promise<Scanned> }[] = [];
  const helper = startHelper(settings);

  function handOver(segment: Segment) {
    const result = helper.scan(segment);
    const entry: (typeof waiting)[number] = { result };
    result.then(
      (scanned) => {
        entry.result = scanned;
        spare.push(scanned.buffer);
      },
      // A failure is thrown when its turn comes.
      () => {},
    );
    return entry;
  }

  try {
    for await (const segment of segmentsOf(source, spare)) {
      const isHelpersTurn = async () => !isLast(segment) && (await helper.hasRoom());
      // Results are passed on only while the helper has work, and a segment is scanned here only if there are none.
      let isTurn = await isHelpersTurn();
      while (waiting.length > MOST_WAITING || (!isTurn && waiting[0] && !(waiting[0].result instanceof Promise))) {
        yield await waiting.shift()!.result;
        isTurn = await isHelpersTurn();
      }
      if (isTurn) waiting.push(handOver(segment));
      else {
        waiting.push({ result: here.scan(segment) });
        spare.push(segment.bytes.buffer);
      }
      if (isLast(segment)) for (const { result } of waiting) yield await result;
    }
  } finally {
    await helper.close();
  }
}
