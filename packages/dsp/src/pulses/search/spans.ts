import { Background } from "./background.js";
import { Cells } from "./cells.js";
import { CELL, Memory } from "./memory.js";
import { bySender } from "./senders.js";
import { endingSilence, type Silence } from "./silence.js";

/** Samples that may hold a packet, without their DC offset. */
export interface Span {
  /** The place of the first in the stream. */
  readonly start: number;
  readonly samples: Float32Array;
  /** How many at the end are known to be background. */
  readonly tail: number;
  /** The power of the noise, or 0 if that is not known. */
  readonly noise: number;
  readonly peak: number;
}

/** These bound the memory, and how late a packet may come. */
const MOST_SAMPLES = 2 ** 22;
const MOST_SECONDS = 8;
/** Another sender is looked for only after a pause this long. */
const SENDER_PAUSE_SECONDS = 0.005;
/** A level that lasts this long may be a new background, as after a change of gain. */
const STEADY_SECONDS = 0.5;
/** How much of the background is kept before a span and after it. */
const LEAD_CELLS = 4;
const TAIL_CELLS = 32;
/** Quiet cells are dropped this many at a time, since that moves the samples after them. */
const IDLE_CELLS = 256;
/** Samples are taken in this many at a time, so that few are waiting to be judged when others are dropped. */
const INTAKE = 16 * CELL;
/** A ratio of powers. The cells of one packet seldom differ by as much, and then not for long. */
const CLEARLY_LOUDER = 4;

/**
 * Holds samples from the first loud cell until a silence, and hands them to `read`. It judges whole cells in order, so
 * the result does not depend on how the input is cut.
 *
 * An input may start inside a packet, which then passes for the background. So at the start, and whenever a new
 * background is adopted, everything is held until something clearly louder or quieter settles the doubt.
 */
export class SpanFinder<Found> {
  readonly memory: Memory;
  readonly #background = new Background();
  readonly #cellsPerSecond: number;
  /** In cells. */
  readonly #silence: Silence;
  readonly #cells: Cells;
  /** The place in the stream of the first sample held, and how many are held. */
  #start = 0;
  #held = 0;
  #inDoubt = true;
  /** The greatest power since the span opened, or 0 if none is open. */
  #peak = 0;
  /** How many cells in a row have been quiet, or loud. */
  #quiet = 0;
  #loud = 0;
  #longestQuiet = 0;

  constructor(
    rate: number,
    silence: Silence,
    private readonly read: (span: Span, memory: Memory) => Found[],
  ) {
    this.#cellsPerSecond = rate / CELL;
    const cells = Math.min(Math.max(Math.ceil(MOST_SECONDS * this.#cellsPerSecond), 1024), MOST_SAMPLES / CELL);
    this.memory = Memory.take(cells * CELL);
    this.#cells = new Cells(this.memory);
    const inCells = (samples: number) => Math.max(Math.ceil(samples / CELL), 4);
    this.#silence = { least: inCells(silence.least), most: inCells(silence.most) };
  }

  get nonFiniteSamples(): number {
    return this.#cells.nonFiniteSamples;
  }

  /** Returns what was found in the spans that this block ends. */
  push(block: Float32Array): Found[] {
    const { memory } = this;
    const found: Found[] = [];
    for (let at = 0; at < block.length; ) {
      const count = Math.min((block.length - at) / 2, memory.capacity - this.#held, INTAKE);
      memory.samples.set(block.subarray(at, at + 2 * count), 2 * this.#held);
      at += 2 * count;
      this.#held += count;
      while (this.#held >= (this.#cells.count + 1) * CELL) {
        this.#cells.add(CELL);
        this.#judgeLast();
        const released = this.#release();
        if (released) found.push(...released);
      }
    }
    return found;
  }

  end(): Found[] {
    if (this.#held % CELL >= 4) this.#cells.add(this.#held % CELL);
    return this.#inDoubt || this.#peak > 0 ? this.#hand(this.#cells.count) : [];
  }

  get #isBackgroundKnown(): boolean {
    const { isWhite, noise } = this.#background;
    return !this.#inDoubt || (this.#peak > 0 && (isWhite || this.#peak > CLEARLY_LOUDER * noise));
  }

  #judgeLast(): void {
    const background = this.#background;
    const last = this.#cells.count - 1;
    const cell = this.#cells.at(last);
    if (this.#start === 0 && last === 0) background.restart(cell);
    else if (background.isFarAbove(cell, this.#inDoubt)) {
      if (this.#inDoubt) this.#peak = Math.max(this.#peak, background.noise + background.i ** 2 + background.q ** 2);
      background.restart(cell);
      this.#quiet = 0;
    }

    const power = background.powerOf(cell);
    const isBackground = !(power > background.threshold);
    // A cell beside a loud one may hold the edge of a pulse.
    if (isBackground && this.#quiet >= 2 && last > 0) background.learn(this.#cells.at(last - 1));
    // What is 30 dB below a packet does not keep it open.
    if (isBackground || power < this.#peak / 1000) {
      this.#quiet++;
      this.#loud = 0;
      return;
    }
    if (this.#peak > 0) this.#longestQuiet = Math.max(this.#longestQuiet, this.#quiet);
    if (this.#peak === 0 && !this.#inDoubt) this.#drop(Math.max(this.#cells.count - LEAD_CELLS, 0));
    this.#peak = Math.max(this.#peak, power);
    this.#quiet = 0;
    if (++this.#loud > STEADY_SECONDS * this.#cellsPerSecond) {
      background.restart(cell);
      this.#inDoubt = true;
      if (this.#peak < CLEARLY_LOUDER * cell.power) this.#peak = 0;
      this.#loud = 0;
    }
  }

  /** Lets go of the cells that need not be held any longer. */
  #release(): Found[] | undefined {
    const count = this.#cells.count;
    const hasEnded = this.#peak > 0 && this.#quiet >= endingSilence(this.#silence, this.#longestQuiet);
    if (hasEnded && this.#isBackgroundKnown) {
      this.#inDoubt = false;
      this.#peak = 0;
      this.#longestQuiet = 0;
      return this.#hand(count - 1);
    }
    if (count * CELL === this.memory.capacity) {
      const found = this.#hand(this.#bestCut());
      if (found.length === 0 && this.#peak === 0) this.#inDoubt = false;
      return found;
    }
    if (this.#peak === 0 && !this.#inDoubt && count >= IDLE_CELLS) this.#drop(count - LEAD_CELLS);
    return undefined;
  }

  /** Where to cut a span that has filled the memory: near the end of the longest pause in its second half. */
  #bestCut(): number {
    const cells = this.#cells;
    const { threshold } = this.#background;
    let best = { length: 0, end: cells.count };
    for (let at = cells.count >> 1, length = 0; at < cells.count; at++) {
      length = this.#background.powerOf(cells.at(at)) > threshold ? 0 : length + 1;
      if (length > 1 && length >= best.length) best = { length, end: at };
    }
    return best.end;
  }

  /** Reads the first `count` cells, and drops them. */
  #hand(count: number): Found[] {
    const { memory } = this;
    const background = this.#background;
    const known = this.#isBackgroundKnown;
    const pause = { least: SENDER_PAUSE_SECONDS * this.#cellsPerSecond, most: this.#silence.most };
    const senders = known ? bySender(this.#cells, count, background, pause) : [{ from: 0, to: count, peak: 0 }];
    const found = senders.flatMap(({ from, to, peak }, index) => {
      const first = Math.max(from - 1, 0) * CELL;
      const next = senders[index + 1] ? senders[index + 1]!.from - 1 : count;
      const end = Math.min(Math.min(to + TAIL_CELLS, next) * CELL, this.#held & ~1);
      const samples = memory.samples.subarray(2 * first, 2 * end);
      if (known) memory.kernel.subtract(samples.byteOffset, end - first, background.i, background.q);
      const tail = Math.max(end - (to + 1) * CELL, 0);
      return this.read(
        { start: this.#start + first, samples, tail, noise: known ? background.noise : 0, peak },
        memory,
      );
    });
    this.#drop(count);
    return found;
  }

  #drop(cells: number): void {
    const samples = Math.min(cells * CELL, this.#held);
    this.memory.samples.copyWithin(0, 2 * samples, 2 * this.#held);
    this.#cells.dropFirst(cells);
    this.#start += samples;
    this.#held -= samples;
  }
}
