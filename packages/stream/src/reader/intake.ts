import { Feed } from "@bin/core/feed";
import { ReaderError, type Thrown } from "../errors.js";
import { pullerFor, type Source } from "../sources/source.js";
import { StreamSupply, type Supply } from "../sources/supply.js";
import type { ReaderOptions, StreamLimits } from "./options.js";

const LIMITS = ["maxBuffer", "maxDepth", "maxEmptyItems", "maxPointers", "maxWorkPerByte", "maxDecodedBytes"] as const;

/** The error is made only if it is thrown, since a stack trace costs more than a short stream. */
const CLOSED: Thrown = {
  get error() {
    return new ReaderError("closed", "the reader is closed");
  },
};

/** A feed joined to its supply, from opening to closing. */
export class Intake {
  readonly feed: Feed;
  readonly supply: Supply;
  /** Why nothing more can be read. */
  stopped: Thrown | undefined;
  readonly #limits: { -readonly [Name in keyof StreamLimits]: StreamLimits[Name] } = {};
  readonly #unlisten: (() => void)[] = [];
  #closing: Promise<void> | undefined;

  constructor(supply: Supply, options: ReaderOptions) {
    this.supply = supply;
    this.feed = new Feed({ seekable: supply.readAt !== undefined });
    try {
      this.apply(options);
    } catch (error) {
      this.abandon(error);
      throw error;
    }
  }

  static of(source: Source, options: ReaderOptions): Intake {
    return new Intake(new StreamSupply(pullerFor(source), options.keepOpen), options);
  }

  /** Adds a signal, and replaces those limits that are given. */
  apply(options: ReaderOptions): void {
    for (const name of LIMITS) this.#limits[name] = options[name] ?? this.#limits[name];
    this.feed.setLimits(this.#limits);
    const { signal } = options;
    if (!signal || this.stopped) return;
    const onAbort = () => void this.abandon(signal.reason);
    signal.addEventListener("abort", onAbort);
    this.#unlisten.push(() => signal.removeEventListener("abort", onAbort));
    if (signal.aborted) onAbort();
  }

  check(): void {
    if (this.stopped) throw this.stopped.error;
  }

  /** Gets the feed its next chunk. It returns a promise only if it has to wait. */
  fill(): Promise<void> | undefined {
    this.check();
    return this.supply.fill(this.feed);
  }

  close(): Promise<void> {
    return this.#closing ?? this.#stop(CLOSED, undefined);
  }

  /** Closes because of an error, which a failure to close must not hide. */
  abandon(error: unknown): Promise<void> {
    if (!this.#closing) this.#closing = this.#stop({ error }, error).catch(() => {});
    return this.#closing.catch(() => {});
  }

  #stop(stopped: Thrown, reason: unknown): Promise<void> {
    this.stopped = stopped;
    for (const unlisten of this.#unlisten) unlisten();
    this.#closing = this.supply.close(reason);
    return this.#closing;
  }
}
