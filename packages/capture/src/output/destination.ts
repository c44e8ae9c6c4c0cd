/** Somewhere other than a file to send an output's bytes, such as a socket. It cannot seek. */
export interface ByteSink {
  /** For messages. */
  readonly name: string;
  /** `bytes` may be overwritten once this resolves. */
  write(bytes: Uint8Array): Promise<void>;
}

/** A path, or a sink. */
export type Destination = string | ByteSink;

export const nameOf = (to: Destination): string => (typeof to === "string" ? to : to.name);

/** A sink's is empty, and so tells nothing of a container or a format. */
export const pathOf = (to: Destination): string => (typeof to === "string" ? to : "");
