export interface Pulled {
  readonly done?: boolean | undefined;
  readonly value?: unknown;
}

/** What every kind of source is reduced to. */
export interface Puller {
  next(): Pulled | PromiseLike<Pulled>;
  /** Closes a source that has not ended. It may return a promise. */
  cancel(reason: unknown): unknown;
  /** Lets go of the source, so that something else may read it. */
  release(): void;
}
