import { Automaton } from "./automaton.js";
import type { Leap, LeapFactory } from "./leap.js";
import { type Match, MatchQueue } from "./match-queue.js";

/** How many matches are found ahead of the caller, so that one huge chunk does not become one huge array. */
const AHEAD = 512;

/** Finds patterns in bytes that come in pieces. It holds no bytes, only a state and the matches not yet in order. */
export class Scanner {
  readonly #automaton: Automaton;
  readonly #leap: Leap;
  readonly #queue = new MatchQueue();
  #state = 0;

  constructor(patterns: readonly Uint8Array[], leap: LeapFactory) {
    this.#automaton = new Automaton(patterns);
    this.#leap = leap(patterns);
  }

  /** Searches some of `bytes`, which lie at `offset`, and adds the matches whose turn has come. Returns how many bytes. */
  search(bytes: Uint8Array, offset: number, matches: Match[]): number {
    const automaton = this.#automaton;
    const { matching, growing, depth, firstLonger } = automaton;
    const leap = this.#leap;
    let state = this.#state;
    let index = 0;
    for (let found = 0; index < bytes.length && found < AHEAD; ) {
      if (state === 0) {
        index = leap(bytes, index);
        if (index === bytes.length) break;
      }
      state = automaton.next(state, bytes[index++]!);
      if (matching[state] !== 0) found += this.#record(state, offset + index);
    }
    this.#state = state;

    // No match that is still to be found can come before this one.
    const open = growing[state]!;
    this.#queue.release({ offset: offset + index - depth[open]!, pattern: firstLonger[open]! }, matches);
    return index;
  }

  /** Adds the matches that were waiting on a longer one, which cannot come now. */
  finish(matches: Match[]): Match[] {
    this.#queue.release({ offset: Infinity, pattern: 0 }, matches);
    return matches;
  }

  #record(reached: number, end: number): number {
    const { matching, fallback, spelled, depth } = this.#automaton;
    let count = 0;
    for (let state = matching[reached]!; state !== 0; state = matching[fallback[state]!]!) {
      for (const pattern of spelled[state]!) this.#queue.add({ offset: end - depth[state]!, pattern });
      count += spelled[state]!.length;
    }
    return count;
  }
}
