import { readSync } from "node:fs";
import { IqError } from "@bin/dsp";
import { type Narrowing, SEGMENT_SAMPLES, SegmentNarrower } from "@bin/dsp/internal";

/** How many segments may be made before the oldest has been used. */
const SLOTS = 8;

/** Places in `counters`. The last two have an entry for each slot. */
const CLAIMED = 0;
const USED = 1;
const STOPPED = 2;
const HOLDS = 3;
const NON_FINITE = HOLDS + SLOTS;

/** All that a thread needs to take part. */
export interface NarrowOrder {
  /** For messages. */
  readonly name: string;
  readonly narrowing: Narrowing;
  readonly file: { readonly fd: number; readonly offset: number };
  readonly counters: Int32Array;
  readonly slots: Float32Array;
}

export function narrowOrder(name: string, narrowing: Narrowing, { fd, offset }: NarrowOrder["file"]): NarrowOrder {
  const counters = new Int32Array(new SharedArrayBuffer(4 * (NON_FINITE + SLOTS)));
  const slots = new Float32Array(new SharedArrayBuffer((8 * SLOTS * SEGMENT_SAMPLES) / narrowing.decimation));
  return { name, narrowing, file: { fd, offset }, counters, slots };
}

/** One thread's view of the segments. Any thread makes the next that is unclaimed, and one thread uses them in order. */
export class SegmentRing {
  readonly segments: number;
  readonly #counters: Int32Array;
  readonly #narrower: SegmentNarrower;

  constructor(private readonly order: NarrowOrder) {
    const { name, narrowing, file, counters } = order;
    this.segments = Math.ceil(narrowing.samples / SEGMENT_SAMPLES);
    this.#counters = counters;
    this.#narrower = new SegmentNarrower(narrowing, (target, position) => {
      for (let done = 0; done < target.length; ) {
        const count = readSync(file.fd, target, done, target.length - done, file.offset + position + done);
        if (count === 0) throw new IqError("bad-input", `${name}: it became shorter while it was being read`);
        done += count;
      }
    });
  }

  /** Makes one more segment, and returns false if there is none left or no room for it. */
  makeNext(): boolean {
    for (;;) {
      const segment = Atomics.load(this.#counters, CLAIMED);
      if (segment >= Math.min(this.segments, Atomics.load(this.#counters, USED) + SLOTS)) return false;
      if (Atomics.compareExchange(this.#counters, CLAIMED, segment, segment + 1) !== segment) continue;
      this.make(segment);
      return true;
    }
  }

  make(segment: number): void {
    const slot = segment % SLOTS;
    this.#counters[NON_FINITE + slot] = this.#narrower.narrow(segment, this.samplesOf(segment));
    Atomics.store(this.#counters, HOLDS + slot, segment + 1);
    Atomics.notify(this.#counters, HOLDS + slot);
  }

  /** Makes segments until all are claimed, or `stop` is called. It blocks while there is no room. */
  help(): void {
    for (;;) {
      const used = Atomics.load(this.#counters, USED);
      if (Atomics.load(this.#counters, STOPPED) || Atomics.load(this.#counters, CLAIMED) === this.segments) return;
      if (!this.makeNext()) Atomics.wait(this.#counters, USED, used);
    }
  }

  /** Blocks for up to so many milliseconds if it is not. */
  isMade(segment: number, patience = 0): boolean {
    const place = HOLDS + (segment % SLOTS);
    const held = Atomics.load(this.#counters, place);
    if (held !== segment + 1) Atomics.wait(this.#counters, place, held, patience);
    return Atomics.load(this.#counters, place) === segment + 1;
  }

  samplesOf(segment: number): Float32Array {
    const { samples, decimation } = this.order.narrowing;
    const first = ((segment % SLOTS) * SEGMENT_SAMPLES) / decimation;
    const count = Math.ceil(Math.min(SEGMENT_SAMPLES, samples - segment * SEGMENT_SAMPLES) / decimation);
    return this.order.slots.subarray(2 * first, 2 * (first + count));
  }

  /** Frees a segment's slot, and returns how many of its inputs were NaN or infinite. */
  release(segment: number): number {
    const nonFinite = this.#counters[NON_FINITE + (segment % SLOTS)]!;
    this.#moveUsed();
    return nonFinite;
  }

  stop(): void {
    Atomics.store(this.#counters, STOPPED, 1);
    this.#moveUsed();
  }

  #moveUsed(): void {
    Atomics.add(this.#counters, USED, 1);
    Atomics.notify(this.#counters, USED);
  }
}
