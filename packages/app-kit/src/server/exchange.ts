import type { OutgoingHttpHeaders, ServerResponse } from "node:http";

/** One request that has been admitted, and the ways to answer it. */
export class Exchange {
  /** Aborted when the page drops the request, which it does once the user has moved on. */
  readonly signal: AbortSignal;

  constructor(
    readonly query: URLSearchParams,
    private readonly response: ServerResponse,
  ) {
    const dropped = new AbortController();
    response.once("close", () => dropped.abort());
    this.signal = dropped.signal;
  }

  begin(type: string, headers: OutgoingHttpHeaders = {}): void {
    if (!this.response.headersSent) this.response.writeHead(200, { "content-type": type, ...headers });
  }

  /** Begins a file that the browser saves under this name. */
  beginDownload(name: string, size?: number): void {
    const escaped = Buffer.from(name).toString("hex").replace(/../g, "%$&");
    const headers = { "content-disposition": `attachment; filename*=UTF-8''${escaped}` };
    this.begin("application/octet-stream", size === undefined ? headers : { ...headers, "content-length": size });
  }

  /** Resolves when the bytes have left, so that a slow link holds the work back and nothing piles up. */
  write(bytes: Uint8Array): Promise<void> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const fail = () => reject(signal.reason);
      signal.addEventListener("abort", fail, { once: true });
      this.response.write(bytes, (error) => {
        signal.removeEventListener("abort", fail);
        if (error) reject(error);
        else resolve();
      });
    });
  }

  send(type: string, bytes: Uint8Array): Promise<void> {
    this.begin(type, { "content-length": bytes.length });
    return this.write(bytes);
  }

  json(value: object): Promise<void> {
    return this.send("application/json", Buffer.from(JSON.stringify(value)));
  }
}
