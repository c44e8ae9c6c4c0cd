import type { Thrown } from "../errors.js";
import type { Intake } from "./intake.js";
import { Turns } from "./turns.js";

/**
 * Adds to `items` some of what the feed's bytes decide. Returns true once it has used those bytes up. If it throws,
 * what it has added is still delivered.
 */
export type Produce<T> = (items: T[]) => boolean;

/**
 * Iterates over what is produced from an intake, and closes the intake however the iteration stops. If the source
 * fails, `salvage` gives the items that were being held back.
 */
export const iterate = <T>(intake: Intake, produce: Produce<T>, salvage = (): T[] => []): AsyncIterableIterator<T> =>
  new Iteration(intake, produce, salvage);

/** Not an async generator, which is much slower and cannot be closed while it waits. */
class Iteration<T> implements AsyncIterableIterator<T> {
  readonly #intake: Intake;
  readonly #produce: Produce<T>;
  readonly #salvage: () => T[];
  readonly #turns = new Turns();
  #items: T[] = [];
  #index = 0;
  /** Whether the next step is to pull a chunk. That waits until the last chunk's items, and their views, are taken. */
  #hungry = false;
  #fault: Thrown | undefined;
  #finished = false;

  constructor(intake: Intake, produce: Produce<T>, salvage: () => T[]) {
    this.#salvage = salvage;
    this.#intake = intake;
    this.#produce = produce;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<T, undefined>> {
    if (this.#turns.taken) return this.#nextInTurn(undefined);
    const filling = this.#index < this.#items.length ? undefined : this.#advance();
    if (this.#index >= this.#items.length || this.#intake.stopped) return this.#nextInTurn(filling);
    return Promise.resolve({ done: false, value: this.#items[this.#index++]! });
  }

  async return(): Promise<IteratorResult<T, undefined>> {
    this.#finish();
    await this.#intake.close();
    return { done: true, value: undefined };
  }

  /** The slow way: after earlier calls, after the pull that `next` began, or to an end or an error. */
  async #nextInTurn(begun: Promise<void> | undefined): Promise<IteratorResult<T, undefined>> {
    const turn = this.#turns.take();
    if (turn) await turn;
    try {
      for (let filling = begun ?? this.#advance(); filling; filling = this.#advance()) {
        try {
          await filling;
        } catch (error) {
          this.#sourceFailed(error);
        }
      }
      if (!this.#finished) {
        this.#intake.check();
        if (this.#index < this.#items.length) return { done: false, value: this.#items[this.#index++]! };
        if (this.#fault) throw this.#fault.error;
      }
    } catch (error) {
      this.#finish();
      await this.#intake.abandon(error);
      throw error;
    } finally {
      this.#turns.pass();
    }
    return this.#finished ? { done: true, value: undefined } : this.return();
  }

  /** Works until there is an item, a fault or an end. If it has to wait for the source first, it returns that wait. */
  #advance(): Promise<void> | undefined {
    const intake = this.#intake;
    while (this.#index >= this.#items.length && !this.#fault && !this.#finished && !intake.stopped) {
      if (!this.#hungry) this.#refill();
      else if (intake.feed.done) break;
      else {
        this.#hungry = false;
        try {
          const filling = intake.fill();
          if (filling) return filling;
        } catch (error) {
          this.#sourceFailed(error);
        }
      }
    }
    return undefined;
  }

  #sourceFailed(error: unknown): void {
    this.#fault = { error };
    this.#items = this.#salvage();
    this.#index = 0;
  }

  #refill(): void {
    this.#items = [];
    this.#index = 0;
    try {
      this.#hungry = this.#produce(this.#items);
    } catch (error) {
      this.#fault = { error };
    }
  }

  #finish(): void {
    this.#finished = true;
    this.#items = [];
  }
}
