/** A time in which the carrier stays on or off, or on one tone. A pulse is high and a gap is low. Times are in samples. */
export interface Run {
  readonly high: boolean;
  readonly start: number;
  readonly width: number;
}

/**
 * Runs that follow one another. With FSK, the carrier's coming and going bounds them. The first or the last may then be
 * of any width, as it may where the input starts or ends.
 */
export interface Train {
  readonly runs: readonly Run[];
  readonly openStart: boolean;
  readonly openEnd: boolean;
  /** With FSK: the carrier went off at the end, before the input did. */
  readonly carrierStops?: boolean;
}

/** Fewer runs than this are not a packet. */
export const FEWEST_RUNS = 9;

/** A sample of this many runs tells their usual widths. */
const ENOUGH_RUNS = 100;

export const endOf = (run: Run): number => run.start + run.width;

export const countRuns = (trains: readonly Pick<Train, "runs">[]): number =>
  trains.reduce((sum, { runs }) => sum + runs.length, 0);

/** The runs whose whole width is known. */
export const wholeRuns = ({ runs, openStart, openEnd }: Train): readonly Run[] =>
  runs.slice(openStart ? 1 : 0, openEnd ? -1 : undefined);

/** The value that this share of the others is below. NaN if there are none. */
export const quantile = (values: readonly number[], share: number): number =>
  new Float64Array(values).sort()[Math.floor(values.length * share)] ?? NaN;

/**
 * The width of the shortest runs that are common. Each run counts as the root of its width, so that neither many
 * glitches nor a few long pauses decide.
 */
export function shortestWidth(trains: readonly Pick<Train, "runs">[]): number {
  const count = countRuns(trains);
  // An odd stride takes pulses and gaps alike.
  const stride = Math.floor(count / ENOUGH_RUNS) | 1;
  const picked: number[] = [];
  let [at, total] = [0, 0];
  for (const { runs } of trains) {
    for (; at < runs.length; at += stride) {
      picked.push(runs[at]!.width);
      total += Math.sqrt(runs[at]!.width);
    }
    at -= runs.length;
  }
  let below = 0;
  for (const width of new Float64Array(picked).sort()) {
    below += Math.sqrt(width);
    if (below >= 0.08 * total) return width;
  }
  return NaN;
}

/** Joins each run that is narrower than `least` with its neighbours. */
export function withoutGlitches(runs: readonly Run[], least: number): Run[] {
  const kept: Run[] = [];
  for (const run of runs) {
    const last = kept.at(-1);
    if (last && (run.width < least || run.high === last.high)) {
      kept[kept.length - 1] = { high: last.high, start: last.start, width: endOf(run) - last.start };
    } else if (run.width >= least) kept.push(run);
  }
  return kept;
}
