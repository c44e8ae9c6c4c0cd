// Numbers as iq shows them. Counts, sizes and SI units must read as they do in the libraries' messages.

export { formatBytes, formatCount, formatSi } from "@bin/dsp/internal";

export const hertzUnit = (largest: number): [name: string, size: number] =>
  largest >= 1e6 ? ["MHz", 1e6] : largest >= 1e3 ? ["kHz", 1e3] : ["Hz", 1];

export function formatSeconds(seconds: number): string {
  if (seconds < 1) return `${Number((seconds * 1000).toPrecision(4))} ms`;
  if (seconds < 120) return `${Number(seconds.toPrecision(4))} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
