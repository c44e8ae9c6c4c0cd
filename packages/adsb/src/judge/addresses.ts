/** An address is trusted for this long after it was last heard. */
const TRUST_SECONDS = 60;
/** Several times what the busiest sky holds. Each further address would raise the chance that noise matches one. */
const MOST_ADDRESSES = 4096;

/** Addresses that were heard lately. Times are in seconds, and never go back. */
export class RecentAddresses {
  /** Oldest first. */
  readonly #heard = new Map<number, number>();

  get size(): number {
    return this.#heard.size;
  }

  has(address: number, now: number): boolean {
    return this.age(address, now) !== undefined;
  }

  /** How long ago an address was heard, to within a second. */
  age(address: number, now: number): number | undefined {
    const heard = this.#heard.get(address);
    return heard !== undefined && now - heard <= TRUST_SECONDS ? now - heard : undefined;
  }

  add(address: number, now: number): void {
    // Most frames come too soon after the last to be worth moving the entry.
    if (now - (this.#heard.get(address) ?? -Infinity) < 1) return;
    this.#heard.delete(address);
    this.#heard.set(address, now);
    for (const [oldest, heard] of this.#heard) {
      if (now - heard <= TRUST_SECONDS && this.#heard.size <= MOST_ADDRESSES) break;
      this.#heard.delete(oldest);
    }
  }
}

/** Years of arrivals at a busy site, in 4 MB. Later ones are trusted from their first frame, as in a single pass. */
const MOST_ARRIVALS = 2 ** 18;

/** What a first pass learns for the second: when each address came to be trusted. */
export class Arrivals {
  readonly #addresses: number[] = [];
  readonly #times: number[] = [];
  readonly #expected = new RecentAddresses();
  #next = 0;

  record(address: number, now: number): void {
    if (this.#times.length === MOST_ARRIVALS) return;
    this.#addresses.push(address);
    this.#times.push(now);
  }

  /** The addresses that will be trusted within a minute of `now`. */
  expected(now: number): RecentAddresses {
    for (; this.#next < this.#times.length && this.#times[this.#next]! <= now + TRUST_SECONDS; this.#next++) {
      this.#expected.add(this.#addresses[this.#next]!, this.#times[this.#next]!);
    }
    return this.#expected;
  }
}
