import type { Cursor, ItemReader } from "../engine/cursor.js";
import { BITS, DEFERRED, MISPLACED, type Node, READS_END, REREADS, SKIPS } from "../engine/node.js";
import { programFor } from "../engine/plan.js";
import { batchOf, runBatch } from "./batch.js";

/**
 * Whether a stream may read the items of this grammar's loops by compiled code. To explain a fault, the value must still
 * be held from its start. Its work must not be counted, since compiled code counts differently.
 */
export const allowsRuns = (grammar: Node) => !(grammar.traits & (SKIPS | REREADS | DEFERRED | READS_END));

/** Whether an item can be compiled apart from the grammar around it. */
export const standsAlone = (item: Node) =>
  allowsRuns(item) && !(item.traits & (BITS | MISPLACED)) && item.refs.length === 0;

/** Reads by compiled code those items of an interpreted loop that lie within the bytes at hand. */
export class ItemRuns implements ItemReader {
  /** Whether compiled code has read any part of this value. If so, the cursor lacks the failures of that part. */
  used = false;
  #bytes: Uint8Array | undefined;
  #view: DataView | undefined;

  read(c: Cursor, item: Node, values: unknown[], most: number, isLast?: (item: unknown) => boolean): boolean {
    if (c.resuming || c.end - c.pos < Math.max(item.minSize, 1) || c.pos % 1 !== 0 || !standsAlone(item)) return false;
    const program = programFor(batchOf(item), 0, true);
    if (!program || program.usesCursor) return false;
    if (this.#bytes !== c.bytes) {
      this.#bytes = c.bytes;
      this.#view = new DataView(c.bytes.buffer, c.bytes.byteOffset, c.bytes.length);
    }
    const job = { values, most, isLast, offset: c.pos };
    runBatch(program, c, job, c.end, this.#view);
    if (job.offset === c.pos) return false;
    c.pos = job.offset;
    this.used = true;
    return true;
  }
}
