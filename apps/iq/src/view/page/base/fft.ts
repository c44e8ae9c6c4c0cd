import { type Area, LIMITS } from "../../protocol/messages.js";
import { clamp } from "./areas.js";
import { state, update } from "./state.js";

export const FFT_SIZES = Array.from(
  { length: Math.log2(LIMITS.largestFft / LIMITS.smallestFft) + 1 },
  (_, index) => LIMITS.smallestFft * 2 ** index,
);

/** A full band gets no more bins than this, so that all coarse views share what the server has read for them. */
export const COARSE_FFT = 512;

/** The size that blurs about as many pixels in time as in frequency. */
export function fittingFft({ start, end, low, high }: Area, width: number, height: number): number {
  const balanced = Math.sqrt((3 * ((end - start) / width) * height) / (high - low));
  const size = 2 ** Math.round(Math.log2(Math.min(balanced, COARSE_FFT / (high - low))));
  return clamp(size, 2 * LIMITS.smallestFft, LIMITS.largestFft / 4);
}

export function scaleFft(factor: number): void {
  update({ fft: clamp(state.shownFft * factor, LIMITS.smallestFft, LIMITS.largestFft) });
}
