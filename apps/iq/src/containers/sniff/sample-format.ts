// Tells other formats from cu8 by a capture's first bytes. A false alarm is worse than silence, so each test asks for
// something that a receiver's unsigned bytes do not do, however hard they clip.

import { formats, type SampleFormat } from "../../samples/format.js";

const FEWEST_BYTES = 256;
const MOST_BYTES = 16384;

/** Whether, as cu8, the level hardly varies: a strong carrier, whose repeating bytes can pass for floats. */
function isSteady(bytes: Uint8Array): boolean {
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < bytes.length; index += 2) {
    const power = (bytes[index]! - 127.5) ** 2 + (bytes[index + 1]! - 127.5) ** 2;
    sum += Math.sqrt(power);
    squares += power;
  }
  return (squares * (bytes.length / 2)) / sum ** 2 < 1.03;
}

/** Other bytes, read as floats, scatter over every exponent; a signal's keep to a few. */
function areFloats(values: Float32Array | Float64Array): boolean {
  let plausible = 0;
  let wild = 0;
  for (let index = 0; index < values.length && wild * 50 <= values.length; index++) {
    const size = Math.abs(values[index]!);
    if (size > 1e-12 && size < 1e6) plausible++;
    else if (size !== 0) wild++;
  }
  return plausible >= 32 && wild * 50 <= plausible;
}

/** How every second byte is spread, in shares of the whole. */
class Lane {
  readonly #counts = new Uint32Array(256);
  readonly #size: number;

  constructor(bytes: Uint8Array, first: number) {
    for (let index = first; index < bytes.length; index += 2) this.#counts[bytes[index]!]!++;
    this.#size = bytes.length / 2;
  }

  share(from: number, to: number): number {
    return this.#counts.subarray(from, to).reduce((sum, count) => sum + count, 0) / this.#size;
  }

  /** From `-size` up to `size`, read as signed. As cu8, those are the codes nearest to clipping. */
  within(size: number): number {
    return this.share(0, size) + this.share(256 - size, 256);
  }

  /** Whether signed values lie on both sides of zero, and keep clear of full scale, which is cu8's centre. */
  get isCentred(): boolean {
    const negative = this.share(128, 256);
    return negative > 0.02 && negative < 0.98 && this.within(16) > 12 * this.share(112, 144) + 8 / this.#size;
  }

  /** Signed values pass smoothly through zero. There, cu8 has a pile if it clips, and a gap if it does not. */
  get isSigned(): boolean {
    const pile = this.within(1) / (this.within(2) - this.within(1));
    const slope = this.within(16) - this.within(1);
    return this.isCentred && pile > 1 / 3 && pile < 3 && slope > 0.06 && slope > 6 * this.share(112, 144);
  }

  /** As the low byte of a large word is. Its last bits may be unused. */
  get isEven(): boolean {
    const sixteenths = Array.from({ length: 16 }, (_, index) => this.share(index * 16, index * 16 + 16));
    return sixteenths.every((share) => share > 0.015 && share < 0.14) && this.share(255, 256) < 0.025;
  }

  get isConstant(): boolean {
    return this.#counts.some((count) => count > 0.95 * this.#size);
  }
}

/** Whether Q's sign flips every 1, 2 or 4 samples: a carrier that keeps to a few codes, whichever they are. */
function alternates(bytes: Uint8Array): boolean {
  return [2, 4, 8].some((lag) => {
    let flips = 0;
    for (let index = lag + 1; index < bytes.length; index += 2) flips += (bytes[index]! ^ bytes[index - lag]!) >> 7;
    return flips > 0.45 * bytes.length;
  });
}

/** Whether most words fit a byte, so that the high byte only repeats the sign. */
function areSmallWords({ buffer }: Uint8Array<ArrayBuffer>, low: Lane): boolean {
  const words = new Int16Array(buffer);
  const small = words.filter((word) => Math.abs(word) < 128).length;
  return (
    small > 0.7 * words.length && low.within(16) > low.share(112, 144) && low.within(1) < 0.5 && low.within(8) > 0.04
  );
}

function signedFormat(bytes: Uint8Array<ArrayBuffer>): SampleFormat | undefined {
  const [low, high] = [new Lane(bytes, 0), new Lane(bytes, 1)];
  // As cu8, Q would clip for milliseconds on end while I never did. These are quiet words with a DC offset.
  if (bytes.length >= MOST_BYTES / 2 && high.within(1) > 0.99 && low.within(1) < 0.1) return formats.cs16;
  if (alternates(bytes)) return undefined;
  if (low.isSigned && high.isSigned) return formats.cs8;
  // Words that were widened from 8 bits have only a value or two in their low byte.
  const isWidened = high.isSigned && (low.isConstant || low.within(16) < high.within(16) / 8);
  return isWidened || (high.isCentred && (low.isEven || areSmallWords(bytes, low))) ? formats.cs16 : undefined;
}

function floatFormat({ buffer }: Uint8Array<ArrayBuffer>): SampleFormat | undefined {
  const singles = new Float32Array(buffer);
  const couldBeDoubles = areFloats(new Float64Array(buffer));
  // A double with few digits reads as a zero and a plausible single.
  if (couldBeDoubles && singles.every((value, index) => index % 2 === 1 || value === 0)) return formats.cf64;
  return areFloats(singles) ? formats.cf32 : couldBeDoubles ? formats.cf64 : undefined;
}

/** The format that the bytes plainly have, if that is not cu8. */
export function guessFormat(head: Uint8Array): SampleFormat | undefined {
  // Recorders often start with zeros, which say nothing.
  const start = Math.max(0, head.findIndex(Boolean)) & ~15;
  const bytes = new Uint8Array(head.subarray(start, start + (Math.min(head.length - start, MOST_BYTES) & ~15)));
  if (bytes.length < FEWEST_BYTES) return undefined;
  const float = floatFormat(bytes);
  if (float) return isSteady(bytes) ? undefined : float;
  return signedFormat(bytes);
}
