/**
 * - `before-start`: a seek to a negative offset.
 * - `not-seekable`: a seek in a pipe or a device.
 * - `closed`: use after `close`.
 * - `busy`: use of a reader that `decode`, `decodeBatches` or `scan` has taken over.
 */
export type ReaderErrorKind = "before-start" | "not-seekable" | "closed" | "busy";

/** A reader cannot do what it was asked. Input that ends too soon is a `ParseError` of kind `truncated` instead. */
export class ReaderError extends Error {
  override readonly name = "ReaderError";

  constructor(
    readonly kind: ReaderErrorKind,
    message: string,
  ) {
    super(message);
  }
}

/** Something that was thrown, boxed because even `undefined` can be. */
export interface Thrown {
  readonly error: unknown;
}
