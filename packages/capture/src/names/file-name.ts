import { basename, extname } from "node:path";
import { findFormat, formats, type SampleFormat } from "@bin/dsp";
import type { NameClaims } from "../headers/container.js";
import { COMPRESSED_SUFFIX } from "../sources/compression.js";
import { timesOf, withoutTimes } from "./name-times.js";
import { tuningOf } from "./name-tuning.js";

const SATDUMP = /^\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d(?:-\d{3})?_\d+SPS_\d+Hz/i;

/** Programs whose files end in .raw, and what they hold. */
const RAW: readonly (readonly [RegExp, SampleFormat])[] = [
  [/_fc$/i, formats.cf32],
  [/_float32_iq(?![a-z\d])/i, formats.cf32],
  [/^iq_pcm16_ch1_cf\d+_sr\d+/i, formats.cs16],
];

function formatOf(stem: string, extension: string): SampleFormat | undefined {
  const named = extension === "data" ? formats.cu8 : findFormat(extension);
  if (named) return named;
  // Anywhere else, these three mean real values.
  if (/^(s8|s16|f32)$/.test(extension) && SATDUMP.test(stem)) return findFormat(`c${extension}`);
  const raw = extension === "raw" ? RAW.find(([pattern]) => pattern.test(stem)) : undefined;
  if (raw) return raw[1];
  const words = stem.toLowerCase().match(/(?<![a-z\d])(c[usf]\d\d?(_be)?|sc16q11|cfile)(?![a-z\d])/g) ?? [];
  return words.map(findFormat).findLast(Boolean);
}

function realFormatOf(extension: string): SampleFormat | undefined {
  // rtl_433's demodulated signals.
  if (extension === "am" || extension === "fm") return formats.cs16;
  return /^[usf]\d+$/.test(extension) ? findFormat(`c${extension}`) : undefined;
}

/** A name's extension in lower case, without its dot or a final .gz or .zst. */
export function extensionOf(path: string | undefined): string {
  const name = (path ?? "").replace(COMPRESSED_SUFFIX, "");
  return extname(name).slice(1).toLowerCase();
}

/** The number in `take_48kHz.wav` is its rate. A receiver's own names have a time in them, and mean the frequency. */
export function withoutRateInHertz(name: NameClaims, rate: number | undefined): NameClaims {
  const namesRate =
    name.centerFrequency === rate && (name.sampleRate ?? name.startTime ?? name.localTime) === undefined;
  return namesRate ? { ...name, centerFrequency: undefined } : name;
}

/** What a file's base name says about its contents, whose rate may be known, and its `stem`. */
export function claimsOfName(path: string, rate?: number): NameClaims & { readonly stem: string } {
  const name = basename(path).replace(COMPRESSED_SUFFIX, "");
  // The last dot of `x_433.92M` starts no extension.
  const extension = /^\d/.test(extensionOf(name)) ? "" : extensionOf(name);
  const stem = extension ? name.slice(0, -extension.length - 1) : name;
  const { sampleRate, centerFrequency } = tuningOf(stem, withoutTimes(stem), extension);
  const format = formatOf(stem, extension);
  const claims = {
    format,
    realFormat: format ? undefined : realFormatOf(extension),
    sampleRate: sampleRate?.value || undefined,
    centerFrequency: centerFrequency?.value,
    steps: { sampleRate: sampleRate?.step, centerFrequency: centerFrequency?.step },
    ...timesOf(stem),
  };
  return { ...withoutRateInHertz(claims, rate), stem: stemOf(basename(path)) };
}

/** A file's name without the endings that tell its container, format or compression. */
function stemOf(name: string): string {
  const unpacked = name.replace(COMPRESSED_SUFFIX, "").replace(/\.(zip|hdr)$/i, "");
  // The last dot of `x_433.92M` starts no extension.
  return /^\d/.test(extensionOf(unpacked)) ? unpacked : basename(unpacked, extname(unpacked));
}
