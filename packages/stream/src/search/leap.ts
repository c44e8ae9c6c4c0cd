/** Returns an index, from `start` up to the length, before which no match starts, not even one that `bytes` cuts short. */
export type Leap = (bytes: Uint8Array, start: number) => number;

export type LeapFactory = (patterns: readonly Uint8Array[]) => Leap;

export const portableLeap: LeapFactory = (patterns) => {
  const shortest = patterns.reduce((least, { length }) => Math.min(least, length), 256);
  return shortest > 1 ? leapByPairs(patterns, shortest) : leapByBytes(patterns);
};

function leapByBytes(patterns: readonly Uint8Array[]): Leap {
  const starts = new Uint8Array(256);
  for (const pattern of patterns) starts[pattern[0]!] = 1;
  return (bytes, start) => {
    let index = start;
    while (index < bytes.length && starts[bytes[index]!] === 0) index++;
    return index;
  };
}

/** Wu and Manber's rule: the last two bytes of a window say how far it must move before a pattern can fill it. */
function leapByPairs(patterns: readonly Uint8Array[], window: number): Leap {
  const stride = window - 1;
  const shifts = new Uint8Array(1 << 16).fill(stride);
  for (const pattern of patterns) {
    for (let last = 1; last < window; last++) {
      const pair = (pattern[last - 1]! << 8) | pattern[last]!;
      shifts[pair] = Math.min(shifts[pair]!, stride - last);
    }
  }
  return (bytes, start) => {
    const end = bytes.length;
    let last = start + stride;
    while (last < end) {
      const shift = shifts[(bytes[last - 1]! << 8) | bytes[last]!]!;
      // The usual case has a branch of its own, so that the processor can run ahead without waiting for `shift`.
      if (shift === stride) last += stride;
      else if (shift === 0) break;
      else last += shift;
    }
    return last - stride;
  };
}
