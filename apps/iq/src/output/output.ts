/** Somewhere to write bytes: a file, a device, a FIFO or stdout. */
export interface Output {
  /** For messages: the path as given, or `stdout`. */
  readonly name: string;
  /** Whether `patch` works. It does not on stdout, FIFOs and devices. */
  readonly seekable: boolean;
  /** Bytes written so far. */
  readonly size: number;
  /** Appends. On a file it is all or nothing. `bytes` may be reused once it resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** Overwrites bytes that were written earlier, such as a header's sizes. */
  patch(offset: number, bytes: Uint8Array): void;
}
