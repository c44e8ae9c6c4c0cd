/** Shapes a Kaiser window for a stopband near 75 dB, which leaves room above the promised 60. */
export const BETA = 7.3;
const HALF_BAND_BETAS = Array.from({ length: 21 }, (_, index) => 4 + index / 5);
/** The window length, in samples of the lower rate, that fits the transition between 0.4 and 0.6 of that rate. */
const SPAN = 24;
/** -70 dB. A half-band filter's passband ripples by as much, which is 0.003 dB. */
const HALF_BAND_LEAK = 10 ** (-70 / 20);

/**
 * The side taps, outermost first, of the shortest half-band filter that passes up to `edge` cycles a sample and stops
 * from `0.5 - edge`. The centre tap is 0.5, and every second tap is zero.
 */
export function halfBandTaps(edge: number): number[] {
  const stopband = Array.from({ length: 129 }, (_, index) => 0.5 - (edge * (128 - index)) / 128);
  // The usual formulas are unreliable for filters this short, so lengths and window shapes are tried and measured.
  for (let pairs = 1; ; pairs++) {
    const offsets = Array.from({ length: pairs }, (_, index) => 2 * (pairs - index) - 1);
    const gain = (taps: number[], frequency: number) =>
      taps.reduce((sum, tap, index) => sum + 2 * tap * Math.cos(2 * Math.PI * frequency * offsets[index]!), 0.5);
    for (const beta of HALF_BAND_BETAS) {
      const shape = offsets.map((offset) => sinc(offset / 2) * kaiser(offset / (2 * pairs), beta));
      const taps = scaledToSum(shape, 0.25);
      if (stopband.every((frequency) => Math.abs(gain(taps, frequency)) < HALF_BAND_LEAK)) return taps;
    }
  }
}

/**
 * `phases + 1` rows of a low-pass filter for outputs that lie `step` inputs apart. Row p gives the value at `p / phases`
 * of a sample past the last tap of the row's first half. A row's length is a multiple of 8.
 */
export function polyphaseRows(step: number, phases: number): number[][] {
  const stretch = Math.max(1, step);
  const length = 8 * Math.ceil((SPAN * stretch) / 8);
  return Array.from({ length: phases + 1 }, (_, phase) => {
    const row = Array.from({ length }, (_, tap) => {
      const offset = tap - (length / 2 - 1) - phase / phases;
      return sinc(offset / stretch) * kaiser(offset / (length / 2), BETA);
    });
    return scaledToSum(row, 1);
  });
}

export function scaledToSum(taps: number[], sum: number): number[] {
  const scale = sum / taps.reduce((total, tap) => total + tap, 0);
  return taps.map((tap) => tap * scale);
}

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}

/** The window from -1 to 1, not normalised: the Bessel function I0, summed as a series. */
export function kaiser(position: number, beta: number): number {
  const quarterSquare = (beta * beta * (1 - position * position)) / 4;
  let sum = 1;
  for (let term = 1, k = 1; term > 1e-12; k++) {
    term *= quarterSquare / (k * k);
    sum += term;
  }
  return sum;
}
