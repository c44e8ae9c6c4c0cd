// The time that a file's name gives.
import type { NameClaims } from "../headers/container.js";
import { MILLISECOND, timeOf } from "../headers/time.js";

/** gqrx and SatDump write UTC without saying so. */
const IN_UTC = /(?:^|_)gqrx_\d{8}_\d{6}_\d+_\d+_fc|^\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d(?:-\d{3})?_\d+SPS_/i;
const OSMOCOM = /-t((?:19|20)\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?![a-z\d])/;
/** A day, with the year first or last, and perhaps hours and minutes. */
const DATE =
  /(?<!\d)(?:(?:19|20)\d\d([-_.]?)[01]\d\1[0-3]\d|[0-3]\d([-_.])[0-3]\d\2(?:19|20)\d\d)(?:[_T -][0-2]\d[-:h][0-5]\d)?(?![a-z\d]|[.,]\d+[a-z])/gi;
const YEAR_FIRST =
  /(?<!\d)((?:19|20)\d\d)-?(\d\d)-?(\d\d)[_T -](\d\d)[-_:]?(\d\d)[-_:]?(\d\d)(?:\.(\d{3})(?!\d*(?:[.,]\d+)?[a-y]))?(Z|_?UTC)?(?!\d|[kmg]?(?:hz|sps)|[km](?![a-z]))/i;
const CLOCK = /(?<!\d)[0-2]\d([-:])[0-5]\d\1[0-5]\d(?![a-z\d]|[.,]\d+[a-z])/gi;
const SDRPP = /(?<!\d)(\d\d)-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d{4})(?!\d)/;
const SDR_CONSOLE = /^(\d\d)-([a-z]{3})-(\d{4}) (\d\d)(\d\d)(\d\d)\.(\d{3})/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

export function timesOf(stem: string): Pick<NameClaims, "startTime" | "localTime"> {
  const timeAt = (fields: readonly (string | number | undefined)[]) => {
    const time = timeOf(fields.slice(0, 6).map(Number));
    return time === undefined ? undefined : time + BigInt(fields[6] ?? 0) * MILLISECOND;
  };
  const yearFirst = YEAR_FIRST.exec(stem) ?? OSMOCOM.exec(stem);
  if (yearFirst) {
    const isUtc = yearFirst[8] !== undefined || IN_UTC.test(stem);
    return { [isUtc ? "startTime" : "localTime"]: timeAt(yearFirst.slice(1)) };
  }
  const sdrpp = SDRPP.exec(stem);
  if (sdrpp) return { localTime: timeAt([...sdrpp.slice(4).reverse(), ...sdrpp.slice(1, 4)]) };
  const [, day, month, year, ...clock] = SDR_CONSOLE.exec(stem) ?? [];
  return month ? { localTime: timeAt([year, MONTHS.indexOf(month.toLowerCase()) + 1, day, ...clock]) } : {};
}

/** The stem with a word in place of each date and time. */
export function withoutTimes(stem: string): string {
  return [YEAR_FIRST, SDRPP, SDR_CONSOLE, DATE, CLOCK].reduce((rest, pattern) => rest.replace(pattern, "_time"), stem);
}
