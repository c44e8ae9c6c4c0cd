import { basename, extname } from "node:path";
import { type FormatName, formatNamed, formats, type SampleFormat } from "../samples/format.js";
import type { NameClaims } from "./container.js";
import { MILLISECOND, timeOf } from "./time.js";

/** Other programs' extensions. Each format's own name is one too. URH counts the bits of a pair. */
const EXTENSIONS: Partial<Record<FormatName, string>> = {
  cu8: "uc8 complex16u data",
  cs8: "sc8 c8 ci8 complex16s",
  cu16: "complex32u",
  cs16: "sc16 c16 ci16 complex32s",
  cs32: "sc32 c32 ci32",
  cf32: "fc32 cfile complex",
  cf64: "fc64",
};

const UNITS: Record<string, readonly ["centerFrequency" | "sampleRate", number]> = {
  hz: ["centerFrequency", 0],
  khz: ["centerFrequency", 3],
  m: ["centerFrequency", 6],
  mhz: ["centerFrequency", 6],
  ghz: ["centerFrequency", 9],
  sps: ["sampleRate", 0],
  k: ["sampleRate", 3],
  ksps: ["sampleRate", 3],
  msps: ["sampleRate", 6],
  gsps: ["sampleRate", 9],
};

/** Above this, a count of millions is a frequency rather than a receiver's rate or bandwidth. */
const HIGHEST_RATE = 64e6;

const QUANTITY = /(?<![a-z\d]|(?<![a-z]\d*)\d[.,])(\d+)(?:([.,p])(\d+))?([a-z]+)(\d*)(?![a-z\d])/gi;
const GQRX = /(?:^|_)gqrx_(\d{8}_\d{6})_(\d+)_(\d+)_fc/i;
const WAVVIEWDX = /^iq_pcm16_ch1_cf(\d+)_sr(\d+)/i;
const SATDUMP = /^\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d(?:-\d{3})?_\d+SPS_/i;
const YEAR_FIRST =
  /(?<!\d)((?:19|20)\d\d)-?(\d\d)-?(\d\d)[_T -](\d\d)[-_:]?(\d\d)[-_:]?(\d\d)(?:\.(\d{3})(?!\d*[a-y]))?(Z|_?UTC)?(?!\d)/i;
const SDRPP = /(?<!\d)(\d\d)-(\d\d)-(\d\d)_(\d\d)-(\d\d)-(\d{4})(?!\d)/;
const SDR_CONSOLE = /^(\d\d)-([a-z]{3})-(\d{4}) (\d\d)(\d\d)(\d\d)\.(\d{3})/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

/** A number, and the value of its last digit. */
interface Rounded {
  readonly value: number;
  readonly step: number;
}

function formatOfExtension(extension: string): SampleFormat | undefined {
  const alias = Object.entries(EXTENSIONS).find(([, list]) => list.split(" ").includes(extension));
  return formatNamed(alias?.[0] ?? extension);
}

function formatOf(stem: string, extension: string): SampleFormat | undefined {
  const named = formatOfExtension(extension);
  if (named) return named;
  if (extension === "raw" && /_fc$/i.test(stem)) return formats.cf32;
  if (extension === "raw" && WAVVIEWDX.test(stem)) return formats.cs16;
  const words = stem.toLowerCase().match(/(?<![a-z\d])(c[usf]\d\d?(_be)?|sc16q11|cfile)(?![a-z\d])/g) ?? [];
  return words.map(formatOfExtension).findLast(Boolean);
}

function quantitiesOf(stem: string): Partial<Record<"sampleRate" | "centerFrequency", Rounded>> {
  const [frequency, rate] = GQRX.exec(stem)?.slice(2) ?? WAVVIEWDX.exec(stem)?.slice(1) ?? [];
  if (rate) return { centerFrequency: { value: Number(frequency), step: 1 }, sampleRate: { value: +rate, step: 1 } };

  const found: { sampleRate?: Rounded; centerFrequency?: Rounded } = {};
  let doubtful: Rounded | undefined;
  for (const [, whole, point, decimals, letters, tail] of stem.matchAll(QUANTITY)) {
    const unit = letters!.toLowerCase();
    // The comma of `1,024k` may be a point or a separator.
    if (!Object.hasOwn(UNITS, unit) || (point === "," && decimals!.length === 3)) continue;
    if (tail && (point || unit.length > 1)) continue;
    const [key, power] = UNITS[unit]!;
    const fraction = decimals ?? tail!;
    const quantity = { value: Number(`${whole}.${fraction}e${power}`), step: 10 ** (power - fraction.length) };
    const small = quantity.value <= HIGHEST_RATE;
    if (key === "sampleRate" || (tail && small)) found.sampleRate = quantity;
    // `2m` is more often a band or a duration than a frequency.
    else if (letters === "m" && !fraction) doubtful = quantity;
    // The second of `1090MHz_2MHz` is a width.
    else if (!small || quantity.value >= (found.centerFrequency?.value ?? 0)) found.centerFrequency = quantity;
  }
  if (found.sampleRate && doubtful && doubtful.value > HIGHEST_RATE * 3) found.centerFrequency ??= doubtful;
  return found;
}

function timesOf(stem: string): Pick<NameClaims, "startTime" | "localTime"> {
  const timeAt = (fields: readonly (string | number | undefined)[]) => {
    const time = timeOf(fields.slice(0, 6).map(Number));
    return time === undefined ? undefined : time + BigInt(fields[6] ?? 0) * MILLISECOND;
  };
  const yearFirst = YEAR_FIRST.exec(stem);
  if (yearFirst) {
    const isUtc = yearFirst[8] !== undefined || GQRX.test(stem) || SATDUMP.test(stem);
    return { [isUtc ? "startTime" : "localTime"]: timeAt(yearFirst.slice(1)) };
  }
  const sdrpp = SDRPP.exec(stem);
  if (sdrpp) return { localTime: timeAt([...sdrpp.slice(4).reverse(), ...sdrpp.slice(1, 4)]) };
  const [, day, month, year, ...clock] = SDR_CONSOLE.exec(stem) ?? [];
  return month ? { localTime: timeAt([year, MONTHS.indexOf(month.toLowerCase()) + 1, day, ...clock]) } : {};
}

/** A name's extension in lower case, without its dot or a final .gz. */
export function extensionOf(path: string | undefined): string {
  const name = (path ?? "").replace(/\.gz$/i, "");
  return extname(name).slice(1).toLowerCase();
}

/** What a file's base name says about its contents. */
export function claimsOfName(path: string): NameClaims {
  const name = basename(path).replace(/\.gz$/i, "");
  // The last dot of `x_433.92M` starts no extension.
  const extension = /^\d/.test(extensionOf(name)) ? "" : extensionOf(name);
  const stem = extension ? name.slice(0, -extension.length - 1) : name;
  const { sampleRate, centerFrequency } = quantitiesOf(stem);
  const format = formatOf(stem, extension);
  return {
    format,
    realFormat: !format && /^[usf]\d+$/.test(extension) ? formatNamed(`c${extension}`) : undefined,
    sampleRate: sampleRate?.value || undefined,
    centerFrequency: centerFrequency?.value,
    steps: { sampleRate: sampleRate?.step, centerFrequency: centerFrequency?.step },
    ...timesOf(stem),
  };
}
