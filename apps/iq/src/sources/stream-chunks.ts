import type { Readable } from "node:stream";

/** After a signal, the longest wait for more bytes in all, and the most that pipes and sockets can have queued. */
const DRAIN_MS = 200;
const DRAIN_BYTES = 8 * 1024 * 1024;

export interface Patience {
  /** Ends the chunks, once what had already arrived has been read. */
  readonly signal?: AbortSignal;
  /** Throws `error()` when nothing arrives for this long. */
  readonly silence?: { readonly milliseconds: number; error(): Error };
}

/** A stream's chunks. Unlike the stream's own iterator, this gives up every buffered byte before it throws an error. */
export function chunksOf(stream: Readable, { signal, silence }: Patience = {}): AsyncGenerator<Uint8Array, void> {
  let failure: unknown;
  let ended = stream.destroyed;
  let wake = () => {};
  const onAbort = () => wake();
  // Attached before the first chunk is asked for, so that an early error is not lost.
  stream.on("readable", () => wake());
  for (const event of ["end", "close", "error"]) {
    stream.on(event, (error: unknown) => {
      if (event === "error") failure = error;
      ended = true;
      wake();
    });
  }

  /** Resolves to false if nothing happens in time. */
  function activity(milliseconds: number | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const timer =
        milliseconds === undefined ? undefined : setTimeout(() => setImmediate(resolve, false), milliseconds);
      wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }

  return (async function* () {
    let drainMs = DRAIN_MS;
    let drainBytes = DRAIN_BYTES;
    signal?.addEventListener("abort", onAbort);
    try {
      while (drainMs > 0 && drainBytes > 0) {
        const chunk: Uint8Array | null = stream.read();
        if (chunk !== null) {
          if (signal?.aborted) drainBytes -= chunk.length;
          yield chunk;
        } else if (failure !== undefined) throw failure;
        else if (ended) return;
        else if (signal?.aborted) {
          const before = Date.now();
          await activity(drainMs);
          drainMs -= Date.now() - before;
        } else if (!(await activity(silence?.milliseconds))) throw silence!.error();
      }
    } finally {
      signal?.removeEventListener("abort", onAbort);
    }
  })();
}
