import { type CompleteParser, type ParseError, peek, tag } from "@bin/core";
import { FAULT, type Feed, MORE } from "@bin/core/feed";
import type { DecoderOptions, ResyncOptions } from "../reader/options.js";
import { patternBytes } from "../sources/byte-pattern.js";

/** A run of bad bytes whose end has not been found yet. */
interface Gap {
  readonly offset: number;
  readonly error: ParseError;
  /** Whether the feed is at an offset where a value may start. */
  trying: boolean;
}

/** Reads one value after another from a feed, and finds its place again after a bad one if it is asked to. */
export class Framer<T> {
  readonly #parser: CompleteParser<T>;
  readonly #feed: Feed;
  readonly #resync: ResyncOptions | undefined;
  readonly #sync: { readonly first: number; readonly ahead: CompleteParser } | undefined;
  /** Whether the sync word is half read. */
  #checking = false;
  #gap: Gap | undefined;

  constructor(parser: CompleteParser<T>, feed: Feed, { resync }: DecoderOptions) {
    // This reads nothing, but a bad grammar is refused now.
    feed.drain(parser, [], 0);
    this.#parser = parser;
    this.#feed = feed;
    this.#resync = resync === true ? {} : resync || undefined;
    const sync = this.#resync?.sync;
    if (sync !== undefined) {
      const bytes = patternBytes("resync.sync", sync);
      this.#sync = { first: bytes[0]!, ahead: peek(tag(bytes)) };
    }
    feed.holdsSkipped = this.#resync !== undefined;
  }

  /**
   * Adds the values that the bytes at hand decide, and returns true; or throws, having added those before the fault.
   * It returns false if it stops early: at `most` values, or so that values are taken before a later gap is reported.
   */
  drain(values: T[], most = Infinity): boolean {
    const feed = this.#feed;
    if (this.#gap && !this.#search(this.#gap, values)) return true;
    const outcome = feed.drain(this.#parser, values, most);
    if (outcome !== FAULT) return outcome === MORE;
    if (!this.#resync) throw feed.error();
    this.#gap = { offset: feed.offset, error: feed.error(), trying: false };
    feed.seek(feed.offset + 1);
    return false;
  }

  drainAll(values: T[]): void {
    while (!this.drain(values));
  }

  /** Tries each later offset in turn. Returns false if the bytes at hand run out first. */
  #search(gap: Gap, values: T[]): boolean {
    const feed = this.#feed;
    for (;;) {
      if (!gap.trying && !this.#findCandidate()) {
        if (feed.done) this.#report(gap, feed.size);
        return false;
      }
      const start = feed.offset;
      const value = feed.read(this.#parser, false);
      gap.trying = value === MORE;
      if (value === MORE) return false;
      if (value !== FAULT && feed.offset > start) {
        this.#report(gap, start);
        values.push(value);
        return true;
      }
      feed.seek(start + 1);
    }
  }

  /** Moves to the next sync word, or stays if any byte will do. Returns false if the bytes at hand run out first. */
  #findCandidate(): boolean {
    const feed = this.#feed;
    if (!this.#sync) return feed.buffered().length > 0;
    for (;;) {
      while (!this.#checking) {
        const bytes = feed.buffered();
        if (bytes.length === 0) return false;
        const index = bytes.indexOf(this.#sync.first);
        this.#checking = index >= 0;
        feed.seek(feed.offset + (index < 0 ? bytes.length : index));
      }
      const outcome = feed.read(this.#sync.ahead, false);
      this.#checking = outcome === MORE;
      if (outcome !== FAULT) return outcome !== MORE;
      feed.seek(feed.offset + 1);
    }
  }

  #report({ offset, error }: Gap, end: number): void {
    this.#gap = undefined;
    this.#resync?.onSkip?.({ offset, length: end - offset, error });
  }
}
