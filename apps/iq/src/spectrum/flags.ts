import { valueFlag } from "../cli/flags.js";
import { parseCount } from "../cli/units.js";
import { UsageError } from "../errors.js";

const SMALLEST = 16;
const LARGEST = 2 ** 18;

/** The FFT library takes 16 times any product of 2s, 3s and 5s. */
function isFftSize(size: number): boolean {
  if (size < SMALLEST || size > LARGEST || size % 16 !== 0) return false;
  let rest = size;
  for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
  return rest === 1;
}

function parseFftSize(text: string): number {
  const size = parseCount(text);
  if (isFftSize(size)) return size;
  const nearest = Math.min(LARGEST, Math.max(SMALLEST, 2 ** Math.round(Math.log2(size))));
  throw new UsageError(`choose a power of two from ${SMALLEST} to ${LARGEST}, such as ${nearest}`);
}

export const fftFlag = (help: string) => ({ fft: valueFlag("N", help, parseFftSize) });
