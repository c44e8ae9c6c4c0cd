import { Average, LookAhead } from "./look-ahead.js";
import { Pairwise } from "./pairwise.js";

/** Long enough that the carrier's level does not follow a bass note, and short enough to follow a fade. */
const CARRIER_LAG_SECONDS = 0.04;
/** A carrier that starts or stops leaves a click of about this length. */
const QUICK_LAG_SECONDS = 0.0015;
/** The lowest level around an instant, as a share of the highest. Bass notes and most fading count as steady. */
const STEADY_ABOVE = 0.7;
const STEP_BELOW = 0.45;
/** A carrier below this is digital silence, or the tail of a filter. */
const FAINTEST = 1e-15;

/** Gives (magnitude, 0), which does not depend on how well the carrier is tuned. */
export class Magnitude extends Pairwise {
  protected change(pairs: Float32Array): void {
    for (let at = 0; at < pairs.length; at += 2) {
      pairs[at] = Math.sqrt(pairs[at]! * pairs[at]! + pairs[at + 1]! * pairs[at + 1]!);
      pairs[at + 1] = 0;
    }
  }
}

/** An `Average` that is not pulled towards 0 by the time before the input starts, or after it ends. */
class Level {
  readonly #sum: Average;
  readonly #presence: Average;

  constructor(lag: number) {
    this.#sum = new Average(lag);
    this.#presence = new Average(lag);
  }

  add(magnitude: number, presence = 1): void {
    this.#sum.add(magnitude);
    this.#presence.add(presence);
  }

  get value(): number {
    return this.#sum.value / this.#presence.value;
  }
}

/**
 * Turns a magnitude into its share above or below the carrier's, so that full modulation peaks at `level`.
 *
 * A slow average gives the carrier, but smears its start and its end into a thump. So where the levels before and
 * after an instant disagree, the carrier is the median of those two and a quick average, which keeps a step sharp.
 */
export class ModulationDepth extends LookAhead {
  readonly #slow = new Average(this.lag);
  readonly #before = new Level(this.lag / 2);
  readonly #after = new Level(this.lag / 2);
  readonly #quick: Level;
  readonly #quickLag: number;

  constructor(
    rate: number,
    private readonly level: number,
  ) {
    super(Math.ceil(CARRIER_LAG_SECONDS * rate));
    this.#quickLag = Math.ceil(QUICK_LAG_SECONDS * rate);
    this.#quick = new Level(this.#quickLag);
  }

  protected see(magnitude: number, presence: number): void {
    this.#slow.add(magnitude);
    this.#after.add(magnitude, presence);
  }

  protected give(magnitude: number, presence: number, output: Float32Array, at: number): void {
    this.#before.add(magnitude);
    this.#quick.add(this.later(this.#quickLag));
    const [before, after, slow] = [this.#before.value, this.#after.value, this.#slow.value / presence];
    const [low, high] = [Math.min(before, after), Math.max(before, after, slow)];
    const median = Math.max(low, Math.min(this.#quick.value, high));
    const stepping = Math.max(0, Math.min((STEADY_ABOVE - low / high) / (STEADY_ABOVE - STEP_BELOW), 1));
    const carrier = slow + stepping * (median - slow);
    // Beside a step the stronger side sets the gain, which keeps the noise on the weaker side down.
    const fullScale = slow + stepping * (high - slow);
    // Where there is no magnitude at all, the carrier has gone: that is silence, and not the deepest modulation.
    output[at] = fullScale > FAINTEST && magnitude !== 0 ? (this.level * (magnitude - carrier)) / fullScale : 0;
    output[at + 1] = 0;
  }
}
