/**
 * What shows that a frame was read right.
 * - "parity": its 24 bits of parity hold, and it stands clear of the noise.
 * - "short parity": the same, but a radar's code leaves only 17 bits to check.
 * - "weak parity": they hold after a repair, or in a faint or doubtful reading.
 * - "address": nothing, unless its address is known. The parity of most replies is mixed with that.
 */
export type Proof = (typeof PROOFS)[number];
const PROOFS = ["parity", "short parity", "weak parity", "address"] as const;

/** What may be a frame. One transmission can give several guesses, the likeliest first. */
export interface Guess {
  /** The samples at which its first pulse peaks, and its last bit starts. Guesses come in the order of their peaks. */
  readonly peak: number;
  readonly end: number;
  /** When its first pulse rises, from the first sample. */
  readonly seconds: number;
  /** The mean power of its pulses, where 1 is full scale. */
  readonly power: number;
  readonly address: number;
  readonly proof: Proof;
  readonly repairedBits: number;
  /** If more addresses than this are known, it could too easily match one by chance. */
  readonly mostAddresses: number;
}

/** In bytes. A record has the eight numbers of a `Guess`, then the frame, and in its last byte the frame's length. */
const RECORD = 80;
const FRAME_AT = 64;

/** Reads the records of kernels/scanner/guesses.ts. In that form, guesses cost little to keep or to send to a thread. */
export class Guesses {
  readonly length: number;
  readonly #buffer: ArrayBufferLike;
  readonly #numbers: Float64Array;

  constructor(private readonly records: Uint8Array) {
    this.length = records.length / RECORD;
    this.#buffer = records.buffer;
    this.#numbers = new Float64Array(records.buffer, records.byteOffset, records.length / 8);
  }

  at(index: number): Guess {
    const numbers = this.#numbers;
    const at = (RECORD / 8) * index;
    return {
      peak: numbers[at]!,
      end: numbers[at + 1]!,
      seconds: numbers[at + 2]!,
      power: numbers[at + 3]!,
      address: numbers[at + 4]! | 0,
      proof: PROOFS[numbers[at + 5]!]!,
      repairedBits: numbers[at + 6]! | 0,
      mostAddresses: numbers[at + 7]!,
    };
  }

  /** The frame, with any repair made. */
  bytesAt(index: number): Uint8Array {
    const start = this.records.byteOffset + RECORD * index + FRAME_AT;
    return new Uint8Array(this.#buffer, start, this.records[RECORD * (index + 1) - 1]);
  }
}
