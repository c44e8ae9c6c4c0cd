import type { Airspace } from "./airspace.js";
import { formatOf } from "./checksum.js";
import { Grid } from "./grid.js";
import { type Accepted, Judge, mayBeFrame } from "./judge.js";
import { CELL, CHIP_RATE, LONG_BITS, newKernel, PREAMBLE_CHIPS, SHORT_BITS, TAPS, TIMINGS } from "./kernel.js";
import { type Reading, Slicer } from "./reading.js";
import { RecentSamples } from "./recent-samples.js";
import { pickSquarePulses, slidesAcrossPulses } from "./square-pulses.js";

export interface Found extends Accepted {
  /** When the first pulse rises, from the first sample. */
  readonly seconds: number;
  /** The mean power of the pulses, where 1 is full scale. */
  readonly power: number;
}

/** How much like a frame the signal must look before its bits are read. */
export interface Sensitivity {
  /** The power of the next 56 bits, over that of the noise. */
  readonly loudness: number;
  /** The level of the preamble's pulses, over the strongest of its gaps. */
  readonly contrast: number;
  /** The same for its second half alone, which may be all that another frame has left of it. */
  readonly halfContrast: number;
  /** The same for the first bit, if nothing is left of the preamble. */
  readonly bitContrast: number;
}

const POINT_RATE = TIMINGS * CHIP_RATE;
const pointsOf = (bits: number) => TIMINGS * (PREAMBLE_CHIPS + 2 * bits);
/** The points that the search for a preamble looks at, and those that it covers in one call. */
const SEARCH_REACH = TIMINGS * 66;
const SEARCH_POINTS = 512;
/** The points before a preamble's peak that are looked at. */
const BEFORE = 2;
/** Formats from this one on are long. */
const FIRST_LONG_FORMAT = 16;
const lengthOf = ({ bytes }: Reading) => (formatOf(bytes) >= FIRST_LONG_FORMAT ? LONG_BITS : SHORT_BITS);
/** Hardly any reading with less `clarity` than this can be repaired. */
const LEAST_CLARITY = 2.6;
/** With more `clarity` than this, noise is not what spoils a reading. */
const NOISELESS = 12;
/** The power is measured over this many bits. */
const POWER_BITS = 24;
/** How many of the four timings are tried, clearest first. */
const TRIED = 2;

/**
 * Finds frames in samples, in three steps that each cost more and run less often: is the signal loud, is there a preamble,
 * and do the bits check? A step waits until its samples have come, so the results do not depend on the blocks.
 */
export class Demodulator {
  readonly #kernel = newKernel();
  readonly #recent: RecentSamples;
  readonly #grid: Grid;
  readonly #judge: Judge;
  readonly #byMagnitude: Slicer;
  readonly #byCarrier: Slicer;
  readonly #mayBeSquare: boolean;
  readonly #pointsPerCell: number;
  /** The cells that are surely within the bits of a frame that starts in cell 0. */
  readonly #firstDataCell: number;
  readonly #dataCells: number;
  /** The first point that has not been searched. */
  #next = 0;
  /** The first timing of the frame that is being read: as a point, and as an index in the kernel's buffers. */
  #point = 0;
  #index = 0;

  /** `sampleRate` is from 2 to 6.4 million: the filter has too few taps for more. */
  constructor(
    sampleRate: number,
    airspace: Airspace,
    private readonly sensitivity: Sensitivity,
  ) {
    this.#judge = new Judge(airspace);
    this.#recent = new RecentSamples(this.#kernel, sensitivity.loudness);
    this.#grid = new Grid(this.#kernel, this.#recent, sampleRate);
    this.#byMagnitude = new Slicer(this.#kernel, 0, sampleRate);
    this.#byCarrier = new Slicer(this.#kernel, 1, sampleRate);
    this.#mayBeSquare = slidesAcrossPulses(sampleRate);
    this.#pointsPerCell = (CELL * POINT_RATE) / sampleRate;
    this.#firstDataCell = Math.round(pointsOf(0) / this.#pointsPerCell) + 1;
    this.#dataCells = Math.floor(pointsOf(SHORT_BITS) / this.#pointsPerCell) - this.#firstDataCell;
  }

  get unusableSamples(): number {
    return this.#recent.unusable;
  }

  /** Takes at most `BLOCK_SAMPLES` of I and Q, and returns the frames that have ended. */
  push(block: Float32Array): Found[] {
    const recent = this.#recent;
    recent.add(block, Math.min(this.#cellOf(this.#next), recent.cells) - 2);

    const found: Found[] = [];
    const skip = this.#firstDataCell;
    const last = recent.cells - this.#dataCells + 1;
    for (;;) {
      const from = this.#cellOf(this.#next) + skip;
      if (from >= last) return found;
      const loud = recent.nextLoud(from, last, this.#dataCells);
      if (loud > from) this.#next = this.#firstPointOf(loud - skip);
      if (loud === last) return found;
      const quiet = recent.nextQuiet(loud, last, this.#dataCells);
      if (!this.#search(this.#firstPointOf(quiet - skip), found)) return found;
    }
  }

  /** Returns the frames that end with the stream. */
  end(): Found[] {
    const ended = (this.#recent.end / CELL) * this.#pointsPerCell;
    const silence = new Float32Array(2 * CELL * Math.ceil(pointsOf(LONG_BITS) / this.#pointsPerCell));
    // The last chip may be an empty one.
    const isWhole = ({ seconds, bytes }: Found) => seconds * POINT_RATE + pointsOf(8 * bytes.length - 1) <= ended;
    return this.push(silence).filter(isWhole);
  }

  #cellOf(point: number): number {
    return Math.floor(point / this.#pointsPerCell);
  }

  #firstPointOf(cell: number): number {
    // Rounding can put the product on either side of the cell's edge.
    let point = Math.floor(cell * this.#pointsPerCell);
    while (this.#cellOf(point) < cell) point++;
    return point;
  }

  /** Whether all the samples that the grid needs up to this point have come. */
  #hasCome(point: number): boolean {
    return (point / TIMINGS + 2) * this.#grid.samplesPerChip + TAPS < this.#recent.cells * CELL;
  }

  /** Tries each preamble before the point `end`. Returns false if it must wait for more samples. */
  #search(end: number, found: Found[]): boolean {
    const { steps, magnitudes } = this.#kernel;
    const { contrast, halfContrast, bitContrast } = this.sensitivity;
    while (this.#next < end) {
      const count = Math.min(end - this.#next, SEARCH_POINTS);
      const from = this.#grid.prepare(this.#next - BEFORE, this.#next + count + SEARCH_REACH) + BEFORE;
      const peak = steps.findPreamble(magnitudes.byteOffset, from, from + count, contrast, halfContrast, bitContrast);
      this.#next += peak < 0 ? count : peak - from;
      if (peak < 0) continue;

      const frame = this.#read(this.#next);
      if (frame === "wait") return false;
      if (typeof frame === "object") found.push(frame);
      this.#next += frame ? pointsOf((frame === "unconfirmed" ? SHORT_BITS : 8 * frame.bytes.length) - 1) : 1;
    }
    return true;
  }

  #read(peak: number): Found | "wait" | "unconfirmed" | undefined {
    // The first bit tells the length. It is guessed by itself, and then known better among the others.
    const { magnitudes } = this.#kernel;
    const first = this.#grid.prepare(peak - BEFORE, peak + pointsOf(1)) + BEFORE + pointsOf(0);
    let clearest = this.#slice(peak, magnitudes[first]! > magnitudes[first + TIMINGS]! ? LONG_BITS : SHORT_BITS);
    if (typeof clearest === "object" && lengthOf(clearest) !== clearest.bits) {
      clearest = this.#slice(peak, lengthOf(clearest));
    }
    if (typeof clearest !== "object") return clearest;

    const { clarity, bits, timing } = clearest;
    const plain = this.#first(this.#byMagnitude, "accept", clarity);
    if (typeof plain === "object") return plain;
    // Square pulses look faint when they are interpolated, even if their bits come out right.
    const either = (this.#mayBeSquare ? this.#readSquare(peak, bits, timing) : undefined) ?? plain;
    if (either) return either;

    // The carrier costs several times as much, and helps only against noise.
    if (!this.#byMagnitude.readings.some(mayBeFrame)) return undefined;
    if (clarity > NOISELESS) return this.#first(this.#byMagnitude, "repair", clarity);

    const { steps, i, q, projected } = this.#kernel;
    const offset = 4 * this.#index;
    steps.projectOnCarrier(
      i.byteOffset + offset,
      q.byteOffset + offset,
      PREAMBLE_CHIPS + 2 * bits,
      projected.byteOffset,
    );
    const inPhase = this.#byCarrier.slice(projected.byteOffset + 4 * pointsOf(0), bits);
    const better = inPhase.clarity > clarity ? this.#byCarrier : this.#byMagnitude;
    return this.#first(this.#byCarrier, "accept", clarity) ?? this.#first(better, "repair", clarity);
  }

  #readSquare(peak: number, bits: number, timing: number): Found | "wait" | "unconfirmed" | undefined {
    const firstChip = (peak + pointsOf(0)) / TIMINGS - 0.5;
    if (!pickSquarePulses(this.#kernel, this.#recent, this.#grid.samplesPerChip, firstChip, bits)) return undefined;
    const reading = this.#byCarrier.slice(this.#kernel.projected.byteOffset, bits);
    if (lengthOf(reading) > bits) {
      return this.#hasCome(peak + pointsOf(LONG_BITS)) ? this.#readSquare(peak, LONG_BITS, timing) : "wait";
    }
    const verdict = this.#judge.accept(reading, this.#next / POINT_RATE, reading.clarity);
    return typeof verdict === "object" ? this.#describe(verdict, timing) : verdict;
  }

  /** Reads the magnitudes after a preamble, and returns the clearest reading unless it is hopeless. */
  #slice(peak: number, bits: number): Reading | "wait" | undefined {
    if (!this.#hasCome(peak + pointsOf(bits))) return "wait";
    const at = this.#grid.prepare(peak - BEFORE, peak + pointsOf(bits)) + BEFORE;
    // The four timings lie around the peak, with two on its stronger side.
    const early = this.#pulses(at - 1) > this.#pulses(at + 1) ? 2 : 1;
    this.#point = peak - early;
    this.#index = at - early;
    const clearest = this.#byMagnitude.slice(
      this.#kernel.magnitudes.byteOffset + 4 * (this.#index + pointsOf(0)),
      bits,
    );
    return clearest.clarity >= LEAST_CLARITY ? clearest : undefined;
  }

  /** The first of a slicer's readings that passes a test. */
  #first({ readings }: Slicer, test: "accept" | "repair", clarity: number): Found | "unconfirmed" | undefined {
    for (let rank = 0; rank < TRIED; rank++) {
      const reading = readings[rank]!;
      const verdict = this.#judge[test](reading, this.#next / POINT_RATE, clarity);
      if (verdict) return verdict === "unconfirmed" ? verdict : this.#describe(verdict, reading.timing);
    }
    return undefined;
  }

  #pulses(at: number): number {
    const { magnitudes } = this.#kernel;
    return (
      magnitudes[at]! + magnitudes[at + 2 * TIMINGS]! + magnitudes[at + 7 * TIMINGS]! + magnitudes[at + 9 * TIMINGS]!
    );
  }

  #describe({ bytes, repairedBits }: Accepted, timing: number): Found {
    const { magnitudes } = this.#kernel;
    const at = this.#index + timing;
    let sum = 0;
    for (let chip = at + pointsOf(0), end = at + pointsOf(POWER_BITS); chip < end; chip += 2 * TIMINGS) {
      const pulse = Math.max(magnitudes[chip]!, magnitudes[chip + TIMINGS]!);
      sum += pulse * pulse;
    }
    // The filter peaks in the middle of a pulse.
    const start = Math.max(0, this.#point + timing - TIMINGS / 2);
    return { bytes, repairedBits, seconds: start / POINT_RATE, power: sum / POWER_BITS };
  }
}
