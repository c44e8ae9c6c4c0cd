// Numbers as messages show them.

/** `1234567` as `1,234,567`. `toLocaleString` would cost every run the loading of ICU. */
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return plural(Math.round(bytes), "byte");
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 5);
  return `${(bytes / 1024 ** power).toFixed(1)} ${"KMGTP"[power - 1]}iB`;
}

/** `433920000, "Hz"` as `433.92 MHz`. */
export function formatSi(value: number, unit: string): string {
  const power = Math.max(0, Math.min(Math.floor(Math.log10(Math.abs(value)) / 3), 3));
  return `${Number((value / 1000 ** power).toPrecision(10))} ${["", "k", "M", "G"][power]}${unit}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 1) return `${Number((seconds * 1000).toPrecision(4))} ms`;
  if (seconds < 120) return `${Number(seconds.toPrecision(4))} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
