import { Average, LookAhead } from "./look-ahead.js";
import { Pairwise } from "./pairwise.js";

/** Long enough that the carrier's level does not follow a bass note, and short enough to follow a fade. */
const CARRIER_LAG_SECONDS = 0.04;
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

/** Turns a magnitude into its share above or below the carrier's, so that full modulation peaks at `level`. */
export class ModulationDepth extends LookAhead {
  readonly #carrier = new Average(this.lag);

  constructor(
    rate: number,
    private readonly level: number,
  ) {
    super(Math.ceil(CARRIER_LAG_SECONDS * rate));
  }

  protected see(magnitude: number): void {
    this.#carrier.add(magnitude);
  }

  protected give(magnitude: number, presence: number, output: Float32Array, at: number): void {
    const carrier = this.#carrier.value / presence;
    // Where there is no magnitude at all, the carrier has gone: that is silence, and not the deepest modulation.
    output[at] = carrier > FAINTEST && magnitude !== 0 ? this.level * (magnitude / carrier - 1) : 0;
    output[at + 1] = 0;
  }
}
