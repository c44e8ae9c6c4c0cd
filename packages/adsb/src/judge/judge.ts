import type { Guess, Proof } from "../demodulator/guesses.js";
import { type Arrivals, RecentAddresses } from "./addresses.js";

/** Frames this many seconds apart are not two echoes of one burst of interference. */
const APART = 0.5;

/** No aircraft has these, but steady interference can read as them. */
const isUnassigned = (address: number) => address === 0 || address === 0xffffff;

/** Decides which guesses are frames, from the addresses that have been heard. */
export class Judge {
  /** Announced lately by a frame that needed no repair. */
  readonly #trusted = new RecentAddresses();
  /** Announced at least once, twice and three times, with too weak a proof to be believed. */
  readonly #suspected = [new RecentAddresses(), new RecentAddresses(), new RecentAddresses()] as const;
  /** Those of them that were heard clearly. */
  readonly #clearlySuspected = new RecentAddresses();
  /** The sample at which the last frame ends. Any other guess before it is a worse reading of the same one. */
  #takenUntil = 0;

  /** A first pass adds to `learnt`, and a second is given that as `foreseen`. */
  constructor(private readonly passes: { readonly learnt?: Arrivals; readonly foreseen?: Arrivals | undefined } = {}) {}

  /** Guesses must be given in order. */
  accepts(guess: Guess): boolean {
    if (guess.peak < this.#takenUntil) return false;
    const isAnnounced = guess.proof !== "address" && guess.repairedBits === 0;
    const isAccepted = isAnnounced ? this.#acceptsAnnounced(guess) : this.#isFromKnown(guess);
    if (isAccepted || isAnnounced) this.#takenUntil = guess.end;
    return isAccepted;
  }

  #acceptsAnnounced({ address, proof, seconds }: Guess): boolean {
    if (isUnassigned(address)) return false;
    if (!this.#trusted.has(address, seconds)) {
      if (!this.#isForeseen(address, seconds) && !this.#believes(address, proof, seconds)) return false;
      this.passes.learnt?.record(address, seconds);
    }
    this.#trusted.add(address, seconds);
    return true;
  }

  /** A new address takes one clear frame with a whole check, two clear ones, any two that are apart in time, or any four. */
  #believes(address: number, proof: Proof, seconds: number): boolean {
    const isClear = proof !== "weak parity";
    if (proof === "parity" || (isClear && this.#clearlySuspected.has(address, seconds))) return true;
    const next = this.#suspected.find((heard) => !heard.has(address, seconds));
    if (!next || (this.#suspected[0].age(address, seconds) ?? 0) >= APART) return true;
    next.add(address, seconds);
    if (isClear) this.#clearlySuspected.add(address, seconds);
    return false;
  }

  #isFromKnown({ address, repairedBits, mostAddresses, seconds }: Guess): boolean {
    const isKnown = this.#trusted.has(address, seconds) || (repairedBits === 0 && this.#isForeseen(address, seconds));
    return isKnown && this.#trusted.size <= mostAddresses;
  }

  #isForeseen(address: number, seconds: number): boolean {
    return this.passes.foreseen?.expected(seconds).has(address, seconds) === true;
  }
}
