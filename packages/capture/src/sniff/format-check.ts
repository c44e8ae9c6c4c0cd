import type { SampleFormat } from "@bin/dsp";
import { canSeek } from "../sources/seeking.js";
import type { Source } from "../sources/source.js";
import { guessFormat, WORD_BYTES } from "./sample-format.js";

const STRETCH_BYTES = 8192;
const MOST_STRETCHES = 32;
/** Under this share, stretches that speak for a format, or against it, are put down to chance or to a glitch. */
const CLEAR_SHARE = 1 / 4;

const zeros = Buffer.alloc(STRETCH_BYTES);
const isSilent = (bytes: Uint8Array) => zeros.compare(bytes, 0, bytes.length, 0, bytes.length) === 0;

/** Judges what format some headerless bytes have, from short stretches that are spread over all of them. */
export class FormatCheck {
  #stretches: Uint8Array[] = [];
  /** The offset of the next stretch that is wanted, and the distance between two. */
  #next = 0;
  #spacing = STRETCH_BYTES;
  /** The stretch at `#next`, and how much of it has come. */
  readonly #filling = new Uint8Array(STRETCH_BYTES);
  #filled = 0;
  readonly #judged = new WeakMap<Uint8Array, SampleFormat | undefined>();

  /** A check that has seen a file from end to end, by seeking, or a stream's first bytes. */
  static async of(source: Source): Promise<FormatCheck> {
    const check = new FormatCheck();
    if (!canSeek(source) || source.size <= source.head.length) {
      check.add(source.head, 0);
      return check;
    }
    const { reader, size } = source;
    const start = reader.offset;
    const stretch = new Uint8Array(STRETCH_BYTES);
    check.#spacing = Math.ceil(size / MOST_STRETCHES / STRETCH_BYTES) * STRETCH_BYTES;
    for (let offset = 0; offset < size; offset += check.#spacing) {
      await reader.seek(offset);
      const bytes = stretch.subarray(0, await reader.readInto(stretch));
      if (!isSilent(bytes)) check.#stretches.push(bytes.slice());
    }
    await reader.seek(start);
    // Only a file that is nearly all zeros has to be watched as it is read.
    check.#next = check.#stretches.length < MOST_STRETCHES / 4 ? 0 : Infinity;
    return check;
  }

  /** Whether it has seen all that it wants to. */
  get isSettled(): boolean {
    return this.#next === Infinity;
  }

  /**
   * Shows it the bytes that lie at `offset`. It keeps few of them, the same ones however they are cut, and passes over
   * zeros, which say nothing.
   */
  add(bytes: Uint8Array, offset: number): void {
    if (offset > this.#next + this.#filled) {
      this.#next = Math.ceil(offset / WORD_BYTES) * WORD_BYTES;
      this.#filled = 0;
    }
    for (let at = this.#next + this.#filled - offset; at < bytes.length; at = this.#next - offset) {
      const part = bytes.subarray(at, at + STRETCH_BYTES - this.#filled);
      this.#filling.set(part, this.#filled);
      this.#filled += part.length;
      if (this.#filled < STRETCH_BYTES) return;
      this.#filled = 0;
      if (isSilent(this.#filling)) {
        this.#next += STRETCH_BYTES;
        continue;
      }
      if (this.#stretches.length >= MOST_STRETCHES) {
        this.#stretches = this.#stretches.filter((_, index) => index % 2 === 0);
        this.#spacing *= 2;
      }
      this.#stretches.push(this.#filling.slice());
      this.#next += this.#spacing;
    }
  }

  /** The format that the bytes plainly have, if any. */
  verdict(): SampleFormat | undefined {
    const last = this.#filling.slice(0, this.#filled);
    const stretches = isSilent(last) ? this.#stretches : [...this.#stretches, last];
    // Judging a stretch takes a millisecond, and mostly a few of them agree.
    const few = stretches.filter((_, index) => index % 5 === 0).map((stretch) => this.#judge(stretch));
    if (few[0] && few.length >= 4 && few.every((format) => format === few[0])) return few[0];

    const votes = new Map<SampleFormat, number>();
    for (const stretch of stretches) {
      const format = this.#judge(stretch);
      if (format) votes.set(format, (votes.get(format) ?? 0) + 1);
    }
    const [winner, count = 0] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];
    const against = [...votes.values()].reduce((sum, each) => sum + each, 0) - count;
    return count >= CLEAR_SHARE * stretches.length && against <= CLEAR_SHARE * count ? winner : undefined;
  }

  #judge(stretch: Uint8Array): SampleFormat | undefined {
    if (!this.#judged.has(stretch)) this.#judged.set(stretch, guessFormat(stretch));
    return this.#judged.get(stretch);
  }
}
