import { alt, array, type CompleteParser, ParseError, peek, rest, take } from "@bin/core";
import { FAULT, type Feed, MORE } from "@bin/core/feed";
import { ReaderError } from "../errors.js";
import { toBytes, typeName } from "../sources/chunk.js";
import { asyncDispose } from "./dispose.js";
import type { Intake } from "./intake.js";
import { iterate } from "./iteration.js";
import type { ReaderOptions } from "./options.js";
import { Turns } from "./turns.js";

/** From this size up, a system call for each `readInto` costs less than a copy from the read-ahead. */
const DIRECT_READ = 1 << 13;

/** Tries a call on the bytes at hand. After MORE it is tried again, with another chunk. */
type Step<T> = () => T | typeof MORE;

// A parser is compiled once it has been used enough, so those that are derived here are kept.
const peeks = new WeakMap<CompleteParser, CompleteParser>();
const lists = new WeakMap<CompleteParser, { count: number; list: CompleteParser }>();

function checkCount(method: string, count: number): void {
  if (!Number.isSafeInteger(count) || count < 0) {
    const found = typeof count === "number" ? count : typeName(count);
    throw new RangeError(`${method} needs a whole number that is not negative, not ${found}`);
  }
}

/** The one implementation of `Reader`, which describes its methods. */
export class QueuedReader {
  readonly #intake: Intake;
  readonly #feed: Feed;
  readonly #seekable: boolean;
  readonly #turns = new Turns();
  #closed = false;
  #takenOver = false;

  constructor(intake: Intake) {
    this.#intake = intake;
    this.#feed = intake.feed;
    this.#seekable = intake.supply.readAt !== undefined;
  }

  static takeOver(reader: QueuedReader, options: ReaderOptions): Intake {
    reader.#checkUsable();
    if (reader.#turns.taken) throw new ReaderError("busy", "the reader has a call pending: await it first");
    if (options.keepOpen) throw new TypeError("keepOpen does not apply to a reader: pass it to reader() instead");
    reader.#intake.apply(options);
    reader.#takenOver = true;
    reader.#forgetEnd();
    return reader.#intake;
  }

  get offset(): number {
    return this.#feed.offset;
  }

  read<T>(parser: CompleteParser<T>): Promise<T> {
    return this.call(() => this.#parse(parser));
  }

  peek<T>(parser: CompleteParser<T>): Promise<T> {
    return this.call(() => {
      if (!peeks.has(parser)) peeks.set(parser, peek(parser));
      return this.#parse(peeks.get(parser) as CompleteParser<T>);
    });
  }

  readList<T>(parser: CompleteParser<T>, count: number): Promise<T[]> {
    let list: CompleteParser | undefined;
    return this.call(() => {
      if (!list) {
        checkCount("readList", count);
        const last = lists.get(parser);
        list = last?.count === count ? last.list : array(parser, count);
        lists.set(parser, { count, list });
      }
      return this.#parse(list as CompleteParser<T[]>);
    });
  }

  readBytes(count: number): Promise<Uint8Array> {
    return this.#bytes("readBytes", count, true, () => this.#upTo(count));
  }

  peekBytes(count: number): Promise<Uint8Array> {
    return this.#bytes("peekBytes", count, false, () => peek(this.#upTo(count)));
  }

  readExact(count: number): Promise<Uint8Array> {
    return this.#bytes("readExact", count, true, () => take(count));
  }

  readRemaining(): Promise<Uint8Array> {
    return this.read(rest);
  }

  readInto(target: ArrayBufferView): Promise<number> {
    const bytes = target instanceof Uint8Array ? target : toBytes(target);
    if (!bytes) return Promise.reject(new TypeError(`readInto needs a typed array, not ${typeName(target)}`));
    return this.#seekable && bytes.length >= DIRECT_READ ? this.#readDirect(bytes) : this.#copyInto(bytes);
  }

  skip(count: number): Promise<void> {
    const feed = this.#feed;
    let start = -1;
    return this.call(() => {
      if (start < 0) {
        checkCount("skip", count);
        if (count === 0) return undefined;
        start = feed.offset;
        // The last byte shows that the input reaches so far.
        feed.seek(Math.min(start + count - 1, Number.MAX_SAFE_INTEGER));
      }
      if (feed.buffered().length > 0) return void feed.seek(start + count);
      if (!feed.done) return MORE;
      if (this.#seekable) feed.seek(start);
      const expected = count === 1 ? "1 byte" : `${count} bytes`;
      const when = feed.size > start ? `after ${feed.size - start}` : "there";
      const text = `needed ${expected} at offset 0x${start.toString(16)}, but the input ends ${when}`;
      throw new ParseError("truncated", start, [], expected, text);
    });
  }

  atEnd(): Promise<boolean> {
    return this.call(() => (this.#feed.buffered().length > 0 ? false : this.#feed.done || MORE));
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (this.#seekable) {
      const turn = this.#turns.take();
      if (turn) await turn;
      this.#turns.pass();
    }
    await this.#intake.close();
  }

  [asyncDispose](): Promise<void> {
    return this.close();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const feed = this.#feed;
    return iterate(QueuedReader.takeOver(this, {}), (chunks: Uint8Array[]) => {
      const bytes = feed.buffered();
      if (bytes.length === 0) return true;
      chunks.push(bytes);
      feed.seek(feed.offset + bytes.length);
      return false;
    });
  }

  /** Runs a step in its turn. `refill` replaces the usual way of getting more bytes. */
  protected async call<T>(step: Step<T>, refill?: () => Promise<void> | undefined): Promise<T> {
    this.#checkUsable();
    const turn = this.#turns.take();
    if (turn) await turn;
    try {
      this.#forgetEnd();
      for (;;) {
        this.#intake.check();
        const value = step();
        if (value !== MORE) return value;
        const filling = refill ? refill() : this.#intake.fill();
        if (filling) await filling;
      }
    } finally {
      this.#turns.pass();
    }
  }

  #checkUsable(): void {
    if (this.#closed) throw new ReaderError("closed", "the reader is closed");
    this.#intake.check();
    if (this.#takenOver) throw new ReaderError("busy", "the reader has been taken over by decode, scan or a loop");
  }

  /** A file may have grown since its end was last met. */
  #forgetEnd(): void {
    if (this.#seekable) this.#feed.end(Infinity);
  }

  #parse<T>(parser: CompleteParser<T>): T | typeof MORE {
    const value = this.#feed.read(parser);
    if (value === FAULT) throw this.#feed.error();
    return value;
  }

  /** A count past `maxBuffer` is no fault unless the input has so many bytes. */
  #upTo(count: number): CompleteParser<Uint8Array> {
    return count > this.#feed.maxBuffer ? rest : alt(take(count), rest);
  }

  /** Gives a view if the bytes are at hand, and builds a parser only if they are not. */
  #bytes(method: string, count: number, moves: boolean, build: () => CompleteParser<Uint8Array>): Promise<Uint8Array> {
    const feed = this.#feed;
    let parser: CompleteParser<Uint8Array> | undefined;
    return this.call(() => {
      if (!parser) {
        checkCount(method, count);
        const bytes = feed.buffered();
        if (count <= bytes.length && count <= feed.maxBuffer) {
          if (moves) feed.seek(feed.offset + count);
          return bytes.subarray(0, count);
        }
        parser = build();
      }
      return this.#parse(parser);
    });
  }

  #copyInto(target: Uint8Array): Promise<number> {
    const feed = this.#feed;
    let count = 0;
    return this.call(() => {
      while (count < target.length) {
        const bytes = feed.buffered().subarray(0, target.length - count);
        if (bytes.length === 0) return feed.done || (count > 0 && !this.#seekable) ? count : MORE;
        target.set(bytes, count);
        count += bytes.length;
        feed.seek(feed.offset + bytes.length);
      }
      return count;
    });
  }

  #readDirect(target: Uint8Array): Promise<number> {
    const feed = this.#feed;
    let count = 0;
    let ended = false;
    const advance = (size: number): undefined => {
      count += size;
      ended = size === 0;
      feed.seek(feed.offset + size);
    };
    return this.call(
      () => (ended || count === target.length ? count : MORE),
      () => {
        const size = this.#intake.supply.readAt!(count === 0 ? target : target.subarray(count), feed.offset);
        return typeof size === "number" ? advance(size) : size.then(advance);
      },
    );
  }
}
