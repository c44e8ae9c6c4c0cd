import { toDecibels } from "../base/decibels.js";

/** Means over a stretch of samples, or over many stretches. */
export interface Means {
  /** The power that stretches are sorted by. */
  level: number;
  i: number;
  q: number;
  /** |z|². */
  power: number;
  /** |z|⁴. */
  powerSquared: number;
  /** |z|² in a detector's window, measured from the stretch's own mean. */
  windowPower: number;
  windowPowerSquared: number;
}

export const noMeans = (): Means => ({
  level: 0,
  i: 0,
  q: 0,
  power: 0,
  powerSquared: 0,
  windowPower: 0,
  windowPowerSquared: 0,
});

export function addTo(sums: Means, more: Means, weight = 1): void {
  sums.level += weight * more.level;
  sums.i += weight * more.i;
  sums.q += weight * more.q;
  sums.power += weight * more.power;
  sums.powerSquared += weight * more.powerSquared;
  sums.windowPower += weight * more.windowPower;
  sums.windowPowerSquared += weight * more.windowPowerSquared;
}

const BINS_PER_DECIBEL = 4;
const LOWEST_DECIBELS = -400;
const BINS = 800 * BINS_PER_DECIBEL;

const binOf = (power: number) =>
  Math.max(0, Math.min(BINS - 1, Math.floor((toDecibels(power) - LOWEST_DECIBELS) * BINS_PER_DECIBEL)));

/** Stretches of a capture, sorted by their level. */
export class Histogram {
  total = 0;
  readonly #counts = new Float64Array(BINS);
  readonly #sums = Array.from({ length: BINS }, noMeans);

  add(stretch: Means): void {
    const bin = binOf(stretch.level);
    this.#counts[bin]!++;
    addTo(this.#sums[bin]!, stretch);
    this.total++;
  }

  /**
   * Describes the lowest cluster, leaving out the quietest `skipped` share of stretches. From there it takes in
   * everything up to `reach` times the mean so far. Twice climbs through noise of any spread, and stops short of
   * all but weak signals.
   */
  lowestCluster(skipped: number, reach = 2): Means & { share: number } {
    let bin = 0;
    for (let below = 0; below + this.#counts[bin]! <= skipped * this.total; bin++) below += this.#counts[bin]!;
    const sums = noMeans();
    let count = 0;
    for (; bin < BINS && (count === 0 || bin <= binOf((reach * sums.level) / count)); bin++) {
      count += this.#counts[bin]!;
      addTo(sums, this.#sums[bin]!);
    }
    const means = noMeans();
    addTo(means, sums, 1 / count);
    return { ...means, share: count / this.total };
  }
}
