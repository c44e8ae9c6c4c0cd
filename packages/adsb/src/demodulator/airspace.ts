import { type Arrivals, RecentAddresses } from "./addresses.js";

/** A frame with this `clarity` stands about 9 dB above the noise and any echo. */
const CLEAR = 8.5;
/** Frames this many seconds apart are not two echoes of one burst of interference. */
const APART = 0.5;

/** The addresses that are believed to belong to aircraft. Times are in seconds. */
export class Airspace {
  readonly #trusted = new RecentAddresses();
  /** Heard at least once, twice and three times, too faintly or with too short a check to be believed. */
  readonly #suspected = [new RecentAddresses(), new RecentAddresses(), new RecentAddresses()] as const;
  /** Those of them that were heard clearly, in an all-call reply whose radar code leaves only 17 bits of check. */
  readonly #clearlySuspected = new RecentAddresses();

  /** A first pass adds to `learnt`, and a second is given that as `foreseen`. */
  constructor(private readonly passes: { readonly learnt?: Arrivals; readonly foreseen?: Arrivals | undefined }) {}

  get size(): number {
    return this.#trusted.size;
  }

  /** Whether a frame that needed no repair has announced this address lately. */
  trusts(address: number, now: number): boolean {
    return this.#trusted.has(address, now);
  }

  /** Whether it is trusted, or soon will be. */
  knows(address: number, now: number): boolean {
    return this.trusts(address, now) || this.passes.foreseen?.expected(now).has(address, now) === true;
  }

  trust(address: number, now: number): void {
    if (!this.trusts(address, now)) this.passes.learnt?.record(address, now);
    this.#trusted.add(address, now);
  }

  /**
   * Notes a frame from a new address, and says whether there is now enough to believe in it: one clear frame with a whole
   * check, two clear ones, any two that are apart in time, or any four.
   */
  believes(address: number, now: number, clarity: number, hasCode: boolean): boolean {
    // No aircraft has these, but steady interference can read as them.
    if (address === 0 || address === 0xffffff) return false;
    const isClear = clarity >= CLEAR;
    if (isClear && (!hasCode || this.#clearlySuspected.has(address, now))) return true;
    const next = this.#suspected.find((heard) => !heard.has(address, now));
    if (!next || (this.#suspected[0].age(address, now) ?? 0) >= APART) return true;
    next.add(address, now);
    if (isClear) this.#clearlySuspected.add(address, now);
    return false;
  }
}
