import type { Feed } from "@bin/core/feed";
import type { Thrown } from "../errors.js";
import { chunkBytes } from "./chunk.js";
import type { Pulled, Puller } from "./puller.js";

/** Where a feed's bytes come from. A method that returns no promise has finished. */
export interface Supply {
  /** Gives the feed one more chunk, or ends it. */
  fill(feed: Feed): Promise<void> | undefined;
  /** Present if the supply can seek: reads into `target` from `offset`, and returns the count. */
  readAt?(target: Uint8Array, offset: number): number | Promise<number>;
  /** Says that no view of later chunks will be kept, so their buffers may be reused. */
  allowReuse?(): void;
  /** A `fill` that could wait for ever finishes at once, with nothing. */
  close(reason: unknown): Promise<void>;
}

/** Chunks in the order that a source gives them. */
export class StreamSupply implements Supply {
  readonly #puller: Puller;
  readonly #keepOpen: boolean;
  /** Whether the source has ended or failed, and so needs no closing. */
  #over = false;
  /** An iterator that has thrown says next that it is done, which must not pass for the end of the input. */
  #failure: Thrown | undefined;
  /** Whether the source's own code is running, which may abort the signal or close the reader. */
  #inSource = false;
  /** Stops waiting for the pull that is pending. */
  #interrupt: ((nothing: undefined) => void) | undefined;

  constructor(puller: Puller, keepOpen = false) {
    this.#puller = puller;
    this.#keepOpen = keepOpen;
  }

  fill(feed: Feed): Promise<void> | undefined {
    if (this.#failure) throw this.#failure.error;
    let pulled: Pulled | PromiseLike<Pulled>;
    this.#inSource = true;
    try {
      pulled = this.#puller.next();
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#inSource = false;
    }
    if ("then" in pulled) return this.#wait(pulled, feed);
    this.#deliver(pulled, feed);
    return undefined;
  }

  async close(reason: unknown): Promise<void> {
    // A running generator cannot be closed, and a wait that has yet to begin cannot be interrupted.
    if (this.#inSource) await Promise.resolve();
    const interrupt = this.#interrupt;
    interrupt?.(undefined);
    let cancelled: unknown;
    try {
      if (!this.#over && !this.#keepOpen) cancelled = this.#puller.cancel(reason);
    } finally {
      this.#puller.release();
    }
    // A generator's `return` waits its turn behind the pending pull, which may never settle.
    if (interrupt) Promise.resolve(cancelled).catch(() => {});
    else await cancelled;
  }

  async #wait(pending: PromiseLike<Pulled>, feed: Feed): Promise<void> {
    let pulled: Pulled | undefined;
    try {
      pulled = await new Promise<Pulled | undefined>((resolve, reject) => {
        this.#interrupt = resolve;
        pending.then(resolve, reject);
      });
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#interrupt = undefined;
    }
    if (pulled) this.#deliver(pulled, feed);
  }

  #deliver({ done, value }: Pulled, feed: Feed): void {
    if (done) {
      this.#over = true;
      feed.end();
      return;
    }
    try {
      feed.push(chunkBytes(value));
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #fail(error: unknown): never {
    this.#over = true;
    this.#failure = { error };
    throw error;
  }
}
