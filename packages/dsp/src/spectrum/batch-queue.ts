const SLOTS = 8;
// The words of the shared header. The counts wrap, so only their differences and low bits mean anything.
const SENT = 0;
const DONE = 1;
const HEADER_BYTES = 8 + 8 * SLOTS;
/** In place of a batch's first frame. */
const END = -1;

/** A ring of equal batches in shared memory, from one thread that never waits to one that does. */
export class BatchQueue {
  readonly #counts: Int32Array;
  readonly #firstFrames: Float64Array;
  readonly #slots: Float32Array[];

  /** Unless it `isShared`, only `open` is of use. Most web pages have no shared memory. */
  static create(batchSamples: number, isShared: boolean): BatchQueue {
    return new BatchQueue(new (isShared ? SharedArrayBuffer : ArrayBuffer)(HEADER_BYTES + SLOTS * 8 * batchSamples));
  }

  constructor(readonly memory: ArrayBufferLike) {
    const bytes = (memory.byteLength - HEADER_BYTES) / SLOTS;
    this.#counts = new Int32Array(memory, 0, 2);
    this.#firstFrames = new Float64Array(memory, 8, SLOTS);
    this.#slots = Array.from(
      { length: SLOTS },
      (_, slot) => new Float32Array(memory, HEADER_BYTES + slot * bytes, bytes / 4),
    );
  }

  /** Where the sender builds the next batch. The receiver never holds this slot. */
  get open(): Float32Array {
    return this.#slots[this.#counts[SENT]! & (SLOTS - 1)]!;
  }

  /** Hands over the open slot, unless that would leave none. */
  trySend(firstFrame: number): boolean {
    if (((this.#counts[SENT]! - Atomics.load(this.#counts, DONE)) | 0) >= SLOTS - 1) return false;
    this.#send(firstFrame);
    return true;
  }

  end(): void {
    this.#send(END);
  }

  /** Blocks the thread until each batch comes. */
  *receive(): Generator<{ firstFrame: number; samples: Float32Array }> {
    for (let done = 0; ; done = (done + 1) | 0) {
      Atomics.store(this.#counts, DONE, done);
      while (Atomics.load(this.#counts, SENT) === done) Atomics.wait(this.#counts, SENT, done);
      const slot = done & (SLOTS - 1);
      if (this.#firstFrames[slot] === END) return;
      yield { firstFrame: this.#firstFrames[slot]!, samples: this.#slots[slot]! };
    }
  }

  #send(firstFrame: number): void {
    this.#firstFrames[this.#counts[SENT]! & (SLOTS - 1)] = firstFrame;
    Atomics.add(this.#counts, SENT, 1);
    Atomics.notify(this.#counts, SENT);
  }
}
