import type { Feed } from "@bin/core/feed";
import type { Supply } from "../sources/supply.js";
import type { Descriptor } from "./descriptor.js";

/** The read-ahead starts small after a jump, and doubles while reading goes straight on. */
const SMALLEST_BLOCK = 1 << 14;
const LARGEST_BLOCK = 1 << 18;
/** Recent blocks are kept, so that following a pointer and coming back reads nothing twice. */
const KEPT_BLOCKS = 4;

interface Block {
  readonly start: number;
  readonly bytes: Uint8Array;
  /** The whole buffer, if a later block may take it over. */
  readonly reusable: Uint8Array | undefined;
}

/** Blocks of a regular file, from wherever the feed wants them. Each is a new buffer, unless no views are kept. */
export class FileSupply implements Supply {
  readonly #file: Descriptor;
  /** The most recently used comes first. */
  readonly #blocks: Block[] = [];
  /** The end of the furthest block. */
  #reached = 0;
  #reuses = false;
  #spare: Uint8Array | undefined;

  constructor(file: Descriptor) {
    this.#file = file;
  }

  fill(feed: Feed): Promise<void> | undefined {
    const start = feed.wanted;
    let size = SMALLEST_BLOCK;
    for (const [index, block] of this.#blocks.entries()) {
      const past = start - block.start - block.bytes.length;
      if (start >= block.start && past < 0) return this.#lend(feed, this.#blocks.splice(index, 1)[0]!);
      if (past >= 0 && past < SMALLEST_BLOCK) size = Math.max(size, Math.min(2 * block.bytes.length, LARGEST_BLOCK));
    }
    const bytes = this.#spare?.length === size ? this.#spare : new Uint8Array(size);
    const reusable = this.#reuses ? bytes : undefined;
    this.#spare = undefined;
    const deliver = (count: number) =>
      count > 0 ? this.#lend(feed, { start, bytes: bytes.subarray(0, count), reusable }) : this.#end(feed, start);
    const count = this.readAt(bytes, start);
    return typeof count === "number" ? deliver(count) : count.then(deliver);
  }

  readAt(target: Uint8Array, offset: number): number | Promise<number> {
    // A hostile length can point past any offset that the system call takes.
    return offset > Number.MAX_SAFE_INTEGER ? 0 : this.#file.read(target, offset);
  }

  allowReuse(): void {
    this.#reuses = true;
  }

  close(): Promise<void> {
    this.#blocks.length = 0;
    return this.#file.close();
  }

  #lend(feed: Feed, block: Block): undefined {
    if (this.#blocks.unshift(block) > KEPT_BLOCKS) this.#spare = this.#blocks.pop()!.reusable;
    this.#reached = Math.max(this.#reached, block.start + block.bytes.length);
    feed.push(block.bytes, block.start);
  }

  /** Nothing is at `offset`, so the file ends there or earlier. Files such as those in /proc claim a size of 0. */
  #end(feed: Feed, offset: number): undefined {
    feed.end(Math.min(offset, this.#file.size() || this.#reached));
  }
}
