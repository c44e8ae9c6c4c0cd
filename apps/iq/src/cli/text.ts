/** Spells out the characters that could move the cursor, recolour a terminal or reorder a line. */
export function printable(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point
  return text.replace(/[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** One line of JSON. Non-finite numbers become null, and the line is safe to show on a terminal. */
export const jsonLine = (value: unknown): string => `${printable(JSON.stringify(value))}\n`;

/** Aligns rows of cells in columns, two spaces apart. */
export function table(rows: readonly (readonly string[])[], indent = ""): string {
  const cells = rows.map((row) => row.map(printable));
  const width = (column: number) =>
    cells.reduce((most, row) => (column < row.length - 1 ? Math.max(most, row[column]!.length) : most), 0);
  const widths: number[] = [];
  const pad = (cell: string, column: number) => {
    widths[column] ??= width(column);
    return cell.padEnd(widths[column]);
  };
  return cells.map((row) => `${(indent + row.map(pad).join("  ")).trimEnd()}\n`).join("");
}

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
