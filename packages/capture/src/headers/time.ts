// Times are nanoseconds since 1970 UTC.

export const SECOND = 1_000_000_000n;
export const MILLISECOND = 1_000_000n;

/** Year, month, day, hour, minute and second. */
export type Calendar = readonly number[];

/** Undefined for a date that does not exist. A leap second counts as the next minute's first. */
export function timeOf([year = NaN, month = NaN, day = NaN, hour = 0, minute = 0, second = 0]: Calendar) {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists = year <= 9999 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  if (!exists || hour > 23 || minute > 59 || second > 60) return undefined;
  return BigInt(date.getTime() / 1000 + hour * 3600 + minute * 60 + second) * SECOND;
}

/** Whether a header's time is a date, and not zero, garbage or a count from when the receiver was switched on. */
export const isDate = (time: bigint): boolean => time >= 100_000_000n * SECOND && time < 253_402_300_800n * SECOND;

/** The date to the second, and the nanoseconds past it. */
export function splitTime(time: bigint): [Date, number] {
  const fraction = ((time % SECOND) + SECOND) % SECOND;
  return [new Date(Number((time - fraction) / MILLISECOND)), Number(fraction)];
}

/** RFC 3339, with 0, 3, 6 or 9 fraction digits. */
export function formatTime(time: bigint): string {
  const [date, nanoseconds] = splitTime(time);
  const fraction = `.${String(nanoseconds).padStart(9, "0")}`.replace(/(000)+$/, "").replace(/\.$/, "");
  return date.toISOString().replace(".000", fraction);
}

const RFC_3339 = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:[.,](\d+))?(?:Z|([+-])(\d\d):?(\d\d)Z?)?$/i;

/** RFC 3339. A time with no zone is UTC, the only one that SigMF allows. */
export function parseTime(text: string): bigint | undefined {
  const match = RFC_3339.exec(text.trim());
  const whole = match ? timeOf(match.slice(1, 7).map(Number)) : undefined;
  if (!match || whole === undefined) return undefined;
  const [fraction = "", sign = "+", hours = 0, minutes = 0] = match.slice(7);
  const zone = BigInt(`${sign}${Number(hours) * 3600 + Number(minutes) * 60}`) * SECOND;
  return whole - zone + (BigInt(fraction.padEnd(10, "0").slice(0, 10)) + 5n) / 10n;
}

/** How long so many samples last, to a double's precision. */
export const duration = (samples: number, rate: number): bigint =>
  BigInt(Math.round(Math.min((samples / rate) * 1e9, 1e30)));
