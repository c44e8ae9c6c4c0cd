export interface ChannelMoments {
  readonly mean: number;
  /** The sum of squared distances from the mean. */
  readonly scatter: number;
  readonly min: number;
  readonly max: number;
}

/** All that the statistics need to know of some samples, in a form that combines without losing precision. */
export interface Moments {
  /** The samples that every figure but `nonFinite` covers. */
  readonly finite: number;
  readonly nonFinite: number;
  readonly clipped: number;
  readonly i: ChannelMoments;
  readonly q: ChannelMoments;
  /** The sum of (I - its mean) * (Q - its mean). */
  readonly crossScatter: number;
  readonly peakPower: number;
}

const noChannel = { mean: NaN, scatter: NaN, min: NaN, max: NaN };

export const noMoments: Moments = {
  finite: 0,
  nonFinite: 0,
  clipped: 0,
  i: noChannel,
  q: noChannel,
  crossScatter: NaN,
  peakPower: NaN,
};

/** The moments of two sets of samples together, by the pairwise update of Chan, Golub and LeVeque. */
export function combine(a: Moments, b: Moments): Moments {
  const nonFinite = a.nonFinite + b.nonFinite;
  if (a.finite === 0 || b.finite === 0) return { ...(a.finite === 0 ? b : a), nonFinite };
  const finite = a.finite + b.finite;
  const share = b.finite / finite;
  const weight = a.finite * share;
  const channel = (x: ChannelMoments, y: ChannelMoments) => ({
    mean: x.mean + (y.mean - x.mean) * share,
    scatter: x.scatter + y.scatter + (y.mean - x.mean) ** 2 * weight,
    min: Math.min(x.min, y.min),
    max: Math.max(x.max, y.max),
  });
  return {
    finite,
    nonFinite,
    clipped: a.clipped + b.clipped,
    i: channel(a.i, b.i),
    q: channel(a.q, b.q),
    crossScatter: a.crossScatter + b.crossScatter + (b.i.mean - a.i.mean) * (b.q.mean - a.q.mean) * weight,
    peakPower: Math.max(a.peakPower, b.peakPower),
  };
}
