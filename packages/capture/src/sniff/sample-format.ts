// Tells the format of one stretch of a capture's bytes. A false alarm on cu8 is worse than silence, however hard it clips.

import { formats, type SampleFormat } from "@bin/dsp";
import { farSamples, hasUnevenLanes, isOffCentre, pileAtZero, repeatsOnePair } from "./look-alikes.js";
import { signalCost } from "./signal-cost.js";

const FEWEST_BYTES = 256;
const MOST_BYTES = 16384;

/** The largest sample. A stretch starts at a multiple of this. */
export const WORD_BYTES = 16;

/** What the best reading must save over cu8 (or cu8 over all others): so many bits for each byte, and so many more. */
const CLEAR_SAVING = 0.2;
const CHANCE_BITS = 128;

type Bytes = Uint8Array<ArrayBuffer>;

/** The bytes as integers of 8, 16 or 32 bits in this format, centred on zero. */
function signedValues(
  bytes: Bytes,
  { valueBytes, kind, bigEndian }: SampleFormat,
): Int8Array | Int16Array | Int32Array {
  const ordered = bigEndian ? bytes.map((_, index) => bytes[index ^ (valueBytes - 1)]!) : bytes.slice();
  if (kind === "unsigned") for (let top = valueBytes - 1; top < ordered.length; top += valueBytes) ordered[top]! ^= 128;
  return new (valueBytes === 1 ? Int8Array : valueBytes === 2 ? Int16Array : Int32Array)(ordered.buffer);
}

function shareOf(values: ArrayLike<number>, test: (value: number) => boolean, first = 0, stride = 1): number {
  let count = 0;
  for (let index = first; index < values.length; index += stride) if (test(values[index]!)) count++;
  return (count * stride) / values.length;
}

/** As cu8: the mean distance from the centre, and the mean square over its square, which is 1 for a steady carrier. */
function envelopeOf(bytes: Uint8Array) {
  let sum = 0;
  let squares = 0;
  for (let index = 0; index < bytes.length; index += 2) {
    const power = (bytes[index]! - 127.5) ** 2 + (bytes[index + 1]! - 127.5) ** 2;
    sum += Math.sqrt(power);
    squares += power;
  }
  const samples = bytes.length / 2;
  return { level: sum / samples, spread: (squares * samples) / sum ** 2 };
}

/** Other bytes, read as floats, scatter over every exponent; a signal's keep to a few, or are a computed zero. */
function areFloats(values: Float32Array | Float64Array): boolean {
  let [plausible, nearZero, wild] = [0, 0, 0];
  for (let index = 0; index < values.length && wild * 50 <= values.length; index++) {
    const size = Math.abs(values[index]!);
    if (size > 1e-12 && size < 1e6) plausible++;
    else if (size > 1e-22 && size <= 1e-12) nearZero++;
    else if (size !== 0) wild++;
  }
  return plausible >= 32 && wild * 50 <= plausible && nearZero * 3 <= plausible;
}

function floatFormat({ buffer }: Bytes): SampleFormat | undefined {
  const singles = new Float32Array(buffer);
  const couldBeDoubles = areFloats(new Float64Array(buffer));
  // A double with few digits reads as a zero and a plausible single.
  if (couldBeDoubles && singles.every((value, index) => index % 2 === 1 || value === 0)) return formats.cf64;
  return areFloats(singles) ? formats.cf32 : couldBeDoubles ? formats.cf64 : undefined;
}

/** Whether Q's top bit flips every 1, 2 or 4 samples: a carrier that keeps to a few codes, whichever they are. */
function alternates(bytes: Uint8Array): boolean {
  return [2, 4, 8].some((lag) => {
    let flips = 0;
    for (let index = lag + 1; index < bytes.length; index += 2) flips += (bytes[index]! ^ bytes[index - lag]!) >> 7;
    return flips > 0.45 * bytes.length;
  });
}

/** As a carrier does at a quarter of the sample rate. */
function repeatsEveryFour(bytes: Uint8Array): boolean {
  const steps = Int16Array.from(bytes.subarray(8), (byte, index) => byte - bytes[index]!);
  return shareOf(steps, (step) => Math.abs(step) < 32) > 0.95;
}

const isClipped = (byte: number) => byte === 0 || byte === 255;

/** Whether a receiver's cu8 could be cheap to write down in this format by chance: a strong carrier, or a large offset. */
function mayBeChance(bytes: Bytes, format: SampleFormat, values: ArrayLike<number>): boolean {
  if (alternates(bytes)) return true;
  const { level, spread } = envelopeOf(bytes);
  if (format === formats.cs8 && level < 130 && spread < 1.005 && repeatsEveryFour(bytes)) return true;
  // Signed values that are often 0 or -1 are now and then 1 or -2. Bytes that were amplified until they clip are not.
  const hasShoulders = bytes.some((byte) => byte === 1 || byte === 254);
  if (format === formats.cs8 && !hasShoulders && shareOf(bytes, isClipped) > 0.2) return true;
  // Either I always clips, or the words were widened from bytes. Then those bytes must be signed.
  if (format === formats.cs16 && shareOf(bytes, isClipped, 0, 2) > 0.8 && shareOf(bytes, isClipped, 1, 2) < 0.99) {
    const highs = bytes.filter((_, index) => index % 2 === 1);
    if (integerFormat(highs.slice(0, highs.length & -WORD_BYTES)) !== formats.cs8) return true;
  }
  const crossesZero = (lane: number) => Math.abs(shareOf(values, (value) => value < 0, lane, 2) - 0.5) < 0.45;
  if (crossesZero(0) && crossesZero(1)) return false;
  // Quiet words with a DC offset read as a Q that always clips, which no cu8 does for milliseconds on end.
  const isQuiet = shareOf(values, (value) => Math.abs(value) < 2 ** (format.bits - 5)) > 0.99;
  const isStuck = (lane: number) => shareOf(values, (value) => value === values[lane], lane, 2) > 0.995;
  return !isQuiet || (format === formats.cs8 ? isStuck(0) || isStuck(1) : bytes.length < MOST_BYTES / 2);
}

/** Whether these are 32-bit words that were widened from 16 bits or fewer. They are cheap in every format. */
function areWidenedLongs(bytes: Bytes): boolean {
  const longs = new Int32Array(bytes.buffer);
  const unclipped = longs.filter((word) => word > -(2 ** 31) && word < 2 ** 31 - 4);
  const low = (unclipped[0] ?? 0) & 0xffff;
  if (!unclipped.every((word) => Math.abs((word & 0xffff) - low) <= 1) || new Set(unclipped).size < 6) return false;
  return low === 0 || guessFormat(bytes.filter((_, index) => index % 4 === 3)) === formats.cs8;
}

function integerFormat(bytes: Bytes): SampleFormat | undefined {
  const asCu8 = signalCost(signedValues(bytes, formats.cu8), 8);
  const [best] = [formats.cs8, formats.cs16, formats.cs32]
    .map((format) => ({ format, values: signedValues(bytes, format) }))
    .map(({ format, values }) => ({ format, values, cost: signalCost(values, format.bits) }))
    .sort((a, b) => a.cost - b.cost);
  const { format, values, cost } = best!;
  if (Math.abs(asCu8 - cost) < CLEAR_SAVING * bytes.length + CHANCE_BITS) return undefined;
  if (asCu8 < cost) return formats.cu8;
  return mayBeChance(bytes, format, values) ? undefined : format;
}

/** Whether this is cu8 that clips all the time. Quiet signed values are 0 and 255 too, but then often 1 or 254. */
function isPinned(bytes: Uint8Array): boolean {
  const unclipped = bytes.filter((byte) => !isClipped(byte));
  return (
    unclipped.length < bytes.length / 5 &&
    !(shareOf(unclipped, (byte) => byte < 3 || byte > 252) > 0.8 && unclipped.length >= 8)
  );
}

function histogramOf(bytes: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256);
  for (let index = 0; index < bytes.length; index++) counts[bytes[index]!]!++;
  return counts;
}

/** Whether the middle codes are a hump of noise: none is missing, and they are not a spike. */
const hasNoiseInTheMiddle = (counts: Uint32Array, total: number) =>
  counts.subarray(126, 130).every((count) => count > total / 50);

/** As most of a real cu8 capture does. Other formats may have a code or two in the middle, over and over. */
function keepsToTheMiddle(counts: Uint32Array, total: number): boolean {
  const share = (from: number, to: number) => counts.subarray(from, to).reduce((sum, count) => sum + count) / total;
  return share(81, 176) > 0.99 || (share(96, 160) > 0.6 && share(24, 232) > 0.95 && Math.max(...counts) < total / 5);
}

/** A copy without its runs of zeros, which say nothing. */
function withoutSilence(stretch: Uint8Array): Bytes {
  const kept = new Uint8Array(Math.min(stretch.length, MOST_BYTES) & -WORD_BYTES);
  let length = 0;
  for (let at = 0; at + WORD_BYTES <= stretch.length && length < kept.length; at += WORD_BYTES) {
    let any = 0;
    for (let index = 0; index < WORD_BYTES; index++) {
      kept[length + index] = stretch[at + index]!;
      any |= stretch[at + index]!;
    }
    if (any) length += WORD_BYTES;
  }
  return kept.slice(0, length);
}

/** The format in which the bytes make the best signal, if one is clearly best. */
function bestFormat(bytes: Bytes): SampleFormat | undefined {
  const float = floatFormat(bytes);
  // A strong carrier's repeating bytes can pass for floats.
  if (float) return envelopeOf(bytes).spread < 1.03 ? undefined : float;
  if (areWidenedLongs(bytes)) return formats.cs32;
  return isPinned(bytes) ? undefined : integerFormat(bytes);
}

const FEWEST_CROSSINGS = 8;

/** Rarer formats, which are never named, but which must not be taken for cs16. */
const RIVALS = [formats.cu16, formats.cs16_be];

/** The format that the bytes plainly have, if any. */
export function guessFormat(stretch: Uint8Array): SampleFormat | undefined {
  if (stretch.length < FEWEST_BYTES) return undefined;
  const counts = histogramOf(stretch);
  const isInTheMiddle = keepsToTheMiddle(counts, stretch.length);
  // The quick way out, which spares the usual capture some 50 ms of cold code.
  if (isInTheMiddle && hasNoiseInTheMiddle(counts, stretch.length)) return formats.cu8;
  const bytes = withoutSilence(stretch);
  if (bytes.length < FEWEST_BYTES) return undefined;
  const format = isInTheMiddle ? formats.cu8 : bestFormat(bytes);
  if (format === undefined || format.kind === "float") return format;

  const values = signedValues(bytes, format);
  if (hasUnevenLanes(values, format.bits)) return undefined;
  const pile = pileAtZero(values);
  const { onI, onQ, elsewhere } = farSamples(values, format.bits);
  const keepsToAxes = onI + onQ > 4 * elsewhere;
  // Quiet cu8 and clipped cs8 have the same codes, but only the latter passes from one rail to the other.
  const isClippedCs8 = format === formats.cu8 && Math.min(onI, onQ) >= FEWEST_CROSSINGS;
  if (isClippedCs8 && (pile === "hollow" || (pile && keepsToAxes))) return formats.cs8;
  if (pile || keepsToAxes || isOffCentre(values, format.bits)) return undefined;
  if (format === formats.cu8) return repeatsOnePair(values) ? undefined : format;
  if (format === formats.cs8) return format;
  // Bytes that clip short of their last codes leave a hole in the words' top bytes.
  const tops = Int8Array.from(values, (value) => value >> (format.bits - 8));
  if (pileAtZero(tops) === "hollow") return undefined;
  if (format === formats.cs32) return format;
  const cost = signalCost(values, format.bits);
  return RIVALS.some((rival) => signalCost(signedValues(bytes, rival), rival.bits) < cost) ? undefined : format;
}
