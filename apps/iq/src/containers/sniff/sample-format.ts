// Tells other formats from cu8 by a capture's first bytes. A false alarm is worse than silence, so each test asks for
// something that a receiver's unsigned bytes do not do, however hard they clip.

import { formats, type SampleFormat } from "../../samples/format.js";

const FEWEST_BYTES = 256;
const MOST_BYTES = 16384;

/** Whether, as cu8, the level hardly varies: a strong carrier, whose repeating bytes can pass for floats. */
function isSteady(bytes: Uint8Array): boolean {
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < bytes.length; index += 2) {
    const power = (bytes[index]! - 127.5) ** 2 + (bytes[index + 1]! - 127.5) ** 2;
    sum += Math.sqrt(power);
    squares += power;
  }
  return (squares * (bytes.length / 2)) / sum ** 2 < 1.03;
}

/** Other bytes, read as floats, scatter over every exponent; a signal's keep to a few. */
function areFloats(values: Float32Array | Float64Array): boolean {
  let plausible = 0;
  let wild = 0;
  for (let index = 0; index < values.length && wild * 50 <= values.length; index++) {
    const size = Math.abs(values[index]!);
    if (size > 1e-12 && size < 1e6) plausible++;
    else if (size !== 0) wild++;
  }
  return plausible >= 32 && wild * 50 <= plausible;
}

/** Where every second byte lies when read as signed, in shares of the whole. */
function spreadOf(bytes: Uint8Array, first: number) {
  const counts = new Uint32Array(256);
  for (let index = first; index < bytes.length; index += 2) counts[bytes[index]!]!++;
  const share = (from: number, to: number) =>
    counts.subarray(from, to).reduce((sum, count) => sum + count, 0) / (bytes.length / 2);
  const within = (size: number) => share(0, size) + share(256 - size, 256);
  return {
    /** 0 and -1, which are also cu8's clipped codes. */
    rails: within(1),
    small: within(17) - within(1),
    medium: within(48) - within(17),
    /** Near full scale, which is cu8's centre. */
    full: 1 - within(112),
    bothSigns: share(0, 128) > 0.02 && share(128, 256) > 0.02,
  };
}

function signedFormat(bytes: Uint8Array): SampleFormat | undefined {
  const low = spreadOf(bytes, 0);
  const high = spreadOf(bytes, 1);
  const centred = ({ full, bothSigns }: typeof low, nearZero: number) =>
    bothSigns && nearZero > 12 * full + 16 / bytes.length;

  // I and Q are spread alike, but a word's low and high bytes are not.
  const unlike = (["rails", "small", "medium", "full"] as const).reduce(
    (sum, band) => sum + Math.abs(low[band] - high[band]),
    0,
  );
  if (unlike > 0.3) return centred(high, high.rails + high.small) ? formats.cs16 : undefined;
  // Clipped cu8 also piles up at the rails, but what is left of it is spread evenly.
  const isCs8 = [low, high].every((lane) => lane.rails < 0.75 && centred(lane, lane.small) && lane.small > 0.06);
  return isCs8 ? formats.cs8 : undefined;
}

/** The format that the bytes plainly have, if that is not cu8. */
export function guessFormat(head: Uint8Array): SampleFormat | undefined {
  // Recorders often start with zeros, which say nothing.
  const start = Math.max(0, head.findIndex(Boolean)) & ~15;
  const bytes = new Uint8Array(head.subarray(start, start + (Math.min(head.length - start, MOST_BYTES) & ~15)));
  if (bytes.length < FEWEST_BYTES) return undefined;
  if (areFloats(new Float32Array(bytes.buffer))) return isSteady(bytes) ? undefined : formats.cf32;
  if (areFloats(new Float64Array(bytes.buffer))) return isSteady(bytes) ? undefined : formats.cf64;
  return signedFormat(bytes);
}
