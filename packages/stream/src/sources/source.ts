import { type Chunk, toBytes, typeName } from "./chunk.js";
import { isNodeStream, pullNodeStream } from "./node-stream.js";
import type { Puller } from "./puller.js";

/** The part of a web `ReadableStream` that is used, so that the DOM's type and Node's both fit. */
export interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk | undefined }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
}

/** A sync or async iterable of chunks, a web `ReadableStream`, a Node stream, a `Reader`, or one chunk. */
export type Source = Iterable<Chunk> | AsyncIterable<Chunk> | WebStream | Chunk;

export function pullerFor(source: Source): Puller {
  const whole = toBytes(source);
  if (whole) return pullIterator([whole].values());
  if (typeof source === "object" && source !== null) {
    if (isNodeStream(source)) return pullNodeStream(source);
    if ("getReader" in source) return pullWebStream(source);
    if (Symbol.asyncIterator in source) return pullIterator(source[Symbol.asyncIterator]());
    if (Symbol.iterator in source) return pullIterator(source[Symbol.iterator]());
  }
  throw new TypeError(`a source must be an iterable of byte chunks or a stream, not ${typeName(source)}`);
}

function pullIterator(iterator: Iterator<unknown> | AsyncIterator<unknown>): Puller {
  return {
    next: () => iterator.next(),
    cancel: () => iterator.return?.(),
    release() {},
  };
}

function pullWebStream(stream: WebStream): Puller {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel: (reason) => reader.cancel(reason),
    release: () => reader.releaseLock(),
  };
}
