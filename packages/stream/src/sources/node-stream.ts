import type { Pulled, Puller } from "./puller.js";

/** The part of Node's `Readable` that is used. */
interface NodeStream {
  readonly readableEnded?: boolean;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
  /** Of an HTTP message. Only a request has a method. */
  readonly httpVersionMajor?: number;
  readonly method?: unknown;
  socket?: unknown;
  read(): unknown;
  destroy(): void;
  on(event: string, listener: (error?: unknown) => void): void;
  off(event: string, listener: (error?: unknown) => void): void;
}

export const isNodeStream = (source: object): source is NodeStream =>
  "pipe" in source && "read" in source && "destroy" in source && "off" in source;

/**
 * Node's own iterator does not serve: it drops buffered chunks when the stream fails, and it destroys a socket whose
 * peer has finished sending, along with any reply that is still on its way.
 */
export function pullNodeStream(stream: NodeStream): Puller {
  let failure = stream.errored;
  let wake: (() => void) | undefined;
  const onChange = () => wake?.();
  const onError = (error: unknown) => {
    failure ??= error;
    wake?.();
  };
  const events = ["readable", "end", "close"];
  for (const event of events) stream.on(event, onChange);
  stream.on("error", onError);
  let cancelled = false;

  function next(): Pulled | Promise<Pulled> {
    const value = stream.read();
    if (value !== null) return { value };
    if (stream.readableEnded) return { done: true };
    failure ??= stream.errored;
    if (failure) throw failure;
    if (stream.destroyed) {
      const error = new Error("the stream was closed before it ended");
      throw Object.assign(error, { code: "ERR_STREAM_PREMATURE_CLOSE" });
    }
    return new Promise<void>((resolve) => {
      wake = resolve;
    }).then(next);
  }

  return {
    next,
    cancel() {
      cancelled = true;
      // As Node's own iterator does, spare a request's socket, which has yet to carry the response.
      if (stream.httpVersionMajor === 1 && typeof stream.method === "string") stream.socket = null;
      stream.destroy();
    },
    release() {
      for (const event of events) stream.off(event, onChange);
      // A stream that is going down may still emit an error, which would end the process if nothing listened.
      if (!cancelled && !failure) stream.off("error", onError);
    },
  };
}
