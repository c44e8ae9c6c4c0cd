// What `inSegments` asks of a runtime that has threads. @bin/capture has Node's.

/** Bytes that stay in their file until a thread needs them, and then go straight into its kernel's memory. */
export interface UnreadBytes {
  readonly length: number;
  subarray(start: number, end?: number): UnreadBytes;
  /** Returns how many it copied: all of them, unless the file has shrunk. */
  copyTo(target: Uint8Array): number;
}

export interface Segment {
  readonly index: number;
  /** The samples, in the stream's format. A job takes them through a `Converter`. */
  readonly bytes: Uint8Array | UnreadBytes;
  /** The last is shorter than the others. It may hold only the overlap, or nothing. */
  readonly isLast: boolean;
  /** A large result should be a view of this, which passes between threads with no copy. */
  readonly output: ArrayBufferLike;
}

/** Another thread, which does one job on the segments that it is given. */
export interface Helper {
  /** False until it has started, while it has enough to do, and once it has failed. */
  readonly hasRoom: boolean;
  /** Gives the job's result, or undefined if the thread fails first. It never rejects. */
  run(segment: Segment): Promise<object | undefined>;
  stop(): Promise<unknown>;
}

export interface Threads {
  /** How many may run at once, with the caller's own. */
  readonly count: number;
  /** A stream of fewer samples would end before a helper had made up for the time that it takes to start. */
  readonly leastSamples: number;
  /** Gives undefined if it cannot. */
  start(job: string, settings: object): Promise<Helper | undefined>;
}
