/** The shallowest states get a full row of 256 entries. Deeper ones, which are rarely visited, keep only their edges. */
const DENSE_STATES = 1 << 12;
/** The patterns' bytes, all together. */
const MOST_BYTES = 1 << 22;

/** An Aho-Corasick automaton. A state stands for the longest end of the input that is the start of a pattern. */
export class Automaton {
  /** For each state, its length in bytes. State 0 is the empty one, and shorter states come first. */
  readonly depth = [0];
  /** The patterns that each state spells in full. */
  readonly spelled: (number[] | undefined)[] = [undefined];
  /** The longest end of each state, itself included, that spells a pattern; or 0. */
  readonly matching = [0];
  /** The longest end of each state, itself included, that more bytes could make into a pattern. */
  readonly growing = [0];
  /** The first pattern that each state could grow into. */
  readonly firstLonger = [Infinity];
  /** The longest proper end of each state that is also a state. */
  readonly fallback = [0];
  readonly #edges = new Map<number, number>();
  readonly #rows: Int32Array;
  readonly #dense: number;

  constructor(patterns: readonly Uint8Array[]) {
    const size = patterns.reduce((sum, pattern) => sum + pattern.length, 0);
    if (size > MOST_BYTES) throw new RangeError(`scan takes at most ${MOST_BYTES} bytes of patterns, not ${size}`);
    const origins = this.#buildTrie(patterns);
    this.#dense = Math.min(this.depth.length, DENSE_STATES);
    this.#rows = new Int32Array(this.#dense * 256);
    this.#link(origins);
  }

  next(from: number, byte: number): number {
    let state = from;
    for (; state >= this.#dense; state = this.fallback[state]!) {
      const child = this.#edges.get(state * 256 + byte);
      if (child !== undefined) return child;
    }
    return this.#rows[state * 256 + byte]!;
  }

  /** Adds states a level at a time. Returns the edge into each, as `parent * 256 + byte`. */
  #buildTrie(patterns: readonly Uint8Array[]): number[] {
    const origins = [0];
    let walkers = patterns.map((bytes, index) => ({ bytes, index, state: 0 }));
    for (let depth = 1; walkers.length > 0; depth++) {
      for (const walker of walkers) {
        const { bytes, index, state } = walker;
        this.firstLonger[state] = Math.min(this.firstLonger[state]!, index);
        const edge = state * 256 + bytes[depth - 1]!;
        if (!this.#edges.has(edge)) {
          this.#edges.set(edge, origins.push(edge) - 1);
          this.depth.push(depth);
          this.spelled.push(undefined);
          this.firstLonger.push(Infinity);
        }
        walker.state = this.#edges.get(edge)!;
        if (bytes.length > depth) continue;
        this.spelled[walker.state] ??= [];
        this.spelled[walker.state]!.push(index);
      }
      walkers = walkers.filter(({ bytes }) => bytes.length > depth);
    }
    return origins;
  }

  #link(origins: readonly number[]): void {
    // A state's children are not numbered together, so rows are written before any deeper state needs them.
    const children: number[][] = Array.from({ length: this.#dense }, () => []);
    for (let state = 1; state < origins.length; state++) children[origins[state]! >> 8]?.push(state);
    for (let state = 0; state < origins.length; state++) {
      const parent = origins[state]! >> 8;
      const fallback = parent === 0 ? 0 : this.next(this.fallback[parent]!, origins[state]! & 0xff);
      this.fallback[state] = fallback;
      this.matching[state] = this.spelled[state] ? state : this.matching[fallback]!;
      this.growing[state] = this.firstLonger[state]! < Infinity ? state : this.growing[fallback]!;
      if (state >= this.#dense) continue;
      this.#rows.copyWithin(state * 256, fallback * 256, fallback * 256 + 256);
      for (const child of children[state]!) this.#rows[origins[child]!] = child;
    }
  }
}
