import { IqError } from "@bin/dsp";

/** Somewhere other than a file to send an output's bytes, such as a socket. It cannot seek. */
export interface ByteSink {
  /** For messages. */
  readonly name: string;
  /** Set this if `write` has no more use for its bytes once it resolves. They are then lent to it, not copied. */
  readonly borrows?: boolean;
  write(bytes: Uint8Array): Promise<void>;
}

/** A path, or a sink. */
export type Destination = string | ByteSink;

export const nameOf = (to: Destination): string => (typeof to === "string" ? to : to.name);

/** A sink's is empty, and so tells nothing of a container or a format. */
export const pathOf = (to: Destination): string => (typeof to === "string" ? to : "");

export function checkSink(sink: ByteSink): void {
  // A Node stream's `write` does not wait, and reports a failure elsewhere.
  if (typeof sink?.write === "function" && typeof sink.name === "string" && !("pipe" in sink)) return;
  const advice = "for a Node stream, use pipeline(toBytes(iq, format), stream)";
  throw new IqError("bad-option", `a destination is a path, or { name, write(bytes) } with an async write; ${advice}`);
}
