import type { Airspace } from "./airspace.js";
import { announcedAddress, bitBehind, changeFrom, FORMAT_BITS, flip, formatOf } from "./checksum.js";
import { LONG_BITS, SHORT_BITS } from "./kernel.js";
import type { Reading } from "./reading.js";

export interface Accepted {
  readonly bytes: Uint8Array;
  readonly repairedBits: number;
}

/** An all-call reply has the code of the radar that asked for it in its last bits. The codes end at 79. */
const CODE_BITS = 7;
const CODES = 80;

/** The most `doubt` in a frame from a new address, and in a radar's code, which nothing checks. */
const NEW_DOUBT = 4;
const CODE_DOUBT = 0.01;
/** The most in a reply while one address is trusted: it is then still 5,000 times likelier to be right than a chance match. */
const REPLY_DOUBT = 8;

/** Where a wrong bit would be hard to notice, only one of this many is turned over, and only if its `certainty` is low. */
const WEAKEST_FEW = 3;
const WEAK = 4;
/** With 24 bits of check, this many are tried in twos and threes: 455 ways, of which one fits by chance in 37,000 frames. */
const WEAKEST_MANY = 14;

type Kind = "squitter" | "all-call" | "reply";

/** A squitter's remainder is 0, an all-call reply's is a radar's code, and any other reply's is its sender's address. */
function kindOf({ bytes, bits }: Reading): Kind | undefined {
  const format = formatOf(bytes);
  if (bits === SHORT_BITS) {
    if (format === 11) return "all-call";
    return format === 0 || format === 4 || format === 5 ? "reply" : undefined;
  }
  if (format === 17 || format === 18) return "squitter";
  return format === 16 || format === 20 || format === 21 ? "reply" : undefined;
}

export const mayBeFrame = (reading: Reading): boolean => kindOf(reading) !== undefined;

const hasSureCode = (reading: Reading) => reading.doubt(SHORT_BITS - CODE_BITS) <= CODE_DOUBT;

/** The fewest bits that account for a remainder that should be 0: any one, or two or three of the weakest. */
function wrongBits(reading: Reading, remainder: number): number[] | undefined {
  const only = bitBehind(remainder, reading.bits);
  if (only >= FORMAT_BITS) return [only];
  const weak = reading.weakest(WEAKEST_MANY, FORMAT_BITS);
  const changes = weak.map((bit) => changeFrom(bit, reading.bits));
  for (let a = 1; a < weak.length; a++) {
    for (let b = 0; b < a; b++) {
      const left = remainder ^ changes[a]! ^ changes[b]!;
      if (left === 0) return [weak[a]!, weak[b]!];
      if (reading.bits !== LONG_BITS) continue;
      for (let c = 0; c < b; c++) if (left === changes[c]) return [weak[a]!, weak[b]!, weak[c]!];
    }
  }
  return undefined;
}

/** One bit that is less certain than `limit`, and leaves a remainder that `fits`. */
function weakBit(reading: Reading, remainder: number, limit: number, fits: (remainder: number) => boolean) {
  const bit = reading
    .weakest(WEAKEST_FEW, FORMAT_BITS)
    .find((bit) => reading.certainty(bit) < limit && fits(remainder ^ changeFrom(bit, reading.bits)));
  return bit === undefined ? undefined : [bit];
}

function wrongInAllCall(reading: Reading, remainder: number): number[] | undefined {
  if (remainder < CODES) return weakBit(reading, remainder, WEAK, (left) => left === 0);
  const wrong = wrongBits(reading, remainder);
  return wrong ?? (hasSureCode(reading) ? weakBit(reading, remainder, WEAK, (left) => left < CODES) : undefined);
}

/** Decides which readings are frames. Noise passes a 24-bit check now and then, so each must also be likely as it stands. */
export class Judge {
  constructor(private readonly airspace: Airspace) {}

  /**
   * Takes a reading that checks as it stands. `now` is in seconds, and `clarity` is that of the signal's magnitudes.
   * Returns "unconfirmed" for what seems a frame, but from an address that must be heard again.
   */
  accept(reading: Reading, now: number, clarity: number): Accepted | "unconfirmed" | undefined {
    const kind = kindOf(reading);
    if (kind === undefined) return undefined;
    const { airspace } = this;
    const { bytes, remainder } = reading;
    if (kind === "reply") {
      if (!airspace.knows(remainder, now) || reading.doubt() > this.#replyDoubt()) return undefined;
      return { bytes: bytes.slice(), repairedBits: 0 };
    }

    const hasCode = remainder !== 0;
    if (hasCode && !(kind === "all-call" && remainder < CODES && hasSureCode(reading))) return undefined;
    const address = announcedAddress(bytes);
    if (!airspace.knows(address, now)) {
      if (reading.doubt() > NEW_DOUBT) return undefined;
      if (!airspace.believes(address, now, clarity, hasCode)) return "unconfirmed";
    }
    airspace.trust(address, now);
    return { bytes: bytes.slice(), repairedBits: 0 };
  }

  /** Takes a reading that checks once its weakest bits are turned over, if that gives an address that is trusted already. */
  repair(reading: Reading, now: number): Accepted | undefined {
    const kind = kindOf(reading);
    if (kind === undefined) return undefined;
    const { remainder } = reading;
    const isTrusted = (address: number) => this.airspace.trusts(address, now);
    let wrong: number[] | undefined;
    if (kind === "squitter") wrong = wrongBits(reading, remainder);
    else if (kind === "all-call") wrong = wrongInAllCall(reading, remainder);
    else {
      const spare = this.#replyDoubt() - reading.doubt();
      if (spare > 0) wrong = weakBit(reading, remainder, Math.min(spare, WEAK), isTrusted);
    }
    if (wrong === undefined) return undefined;

    const bytes = reading.bytes.slice();
    for (const bit of wrong) flip(bytes, bit);
    return kind === "reply" || isTrusted(announcedAddress(bytes)) ? { bytes, repairedBits: wrong.length } : undefined;
  }

  /** The more addresses there are, the more easily a damaged reply matches one. */
  #replyDoubt(): number {
    return REPLY_DOUBT - Math.log(Math.max(1, this.airspace.size));
  }
}
