import { fftSizeAdvice } from "@bin/dsp/internal";
import { UsageError } from "../cli/errors.js";
import { valueFlag } from "../cli/flags.js";
import { parseCount } from "../cli/units.js";

function parseFftSize(text: string): number {
  const size = parseCount(text);
  const advice = fftSizeAdvice(size);
  if (advice) throw new UsageError(advice);
  return size;
}

export const fftFlag = (help: string) => ({ fft: valueFlag("N", help, parseFftSize) });
