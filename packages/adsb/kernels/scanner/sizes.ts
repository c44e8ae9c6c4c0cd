// A chip is half a bit: the time of one pulse. The signal is worked out at four points in each, whatever the sample rate.

export const TIMINGS = 4;
export const PREAMBLE_CHIPS = 16;
export const SHORT_BITS = 56;
export const LONG_BITS = 112;
/** Power is measured in cells of this many samples. */
export const CELL = 16;

/** The points in a preamble and so many bits. */
export function pointsOf(bits: i32): i32 {
  return TIMINGS * (PREAMBLE_CHIPS + 2 * bits);
}
