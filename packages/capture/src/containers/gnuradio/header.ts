import { parsePrefix } from "@bin/core";
import { findFormat, IqError, type SampleFormat } from "@bin/dsp";
import { checkSize, MAX_HEADER_BYTES } from "../../headers/limits.js";
import { SECOND } from "../../headers/time.js";
import type { Source } from "../../sources/source.js";
import { dictionary, type Pmt } from "./pmt.js";

/** The first dictionary is 149 bytes as GNU Radio writes it. */
const PEEK_BYTES = 512;

/** By the header's `type`: byte, short, int, long, long long, float, double. */
const FORMATS = ["cs8", "cs16", "cs32", undefined, undefined, "cf32", "cf64"];

export interface Header {
  readonly format: SampleFormat;
  readonly complex: boolean;
  readonly sampleRate?: number;
  readonly centerFrequency?: number;
  /** By the receiver's clock, which may not be set. */
  readonly time?: bigint;
  /** Of the samples that follow. It is 0 until the segment is closed. */
  readonly bytes: number;
}

const numberOf = (value: Pmt | undefined) =>
  (typeof value === "number" || typeof value === "bigint") && Number.isFinite(Number(value))
    ? Number(value)
    : undefined;

function timeOf(value: Pmt | undefined): bigint | undefined {
  const [seconds, fraction] = Array.isArray(value) ? value.map(numberOf) : [];
  if (seconds === undefined || fraction === undefined || Math.abs(fraction) > 1e9) return undefined;
  return BigInt(Math.trunc(seconds)) * SECOND + BigInt(Math.round(fraction * 1e9));
}

/** Reads a segment's two dictionaries. Undefined if the input ends inside them. */
export async function readHeader({ name, reader }: Source): Promise<Header | undefined> {
  const start = reader.offset;
  const damaged = (why: string) =>
    new IqError("bad-input", `${name}: the GNU Radio header at byte ${start} is damaged: ${why}`);
  const peeked = await reader.peekBytes(PEEK_BYTES);
  const main = parsePrefix(dictionary, peeked);
  if (!main.ok && main.error.kind === "truncated" && peeked.length < PEEK_BYTES) return undefined;
  if (!main.ok) throw damaged(main.error.message);

  const fields = main.value;
  const mainBytes = peeked.length - main.rest.length;
  const [length, bytes, type, size] = ["strt", "bytes", "type", "size"].map((key) => {
    const value = numberOf(fields.get(key));
    if (value === undefined || !Number.isInteger(value) || value < 0) throw damaged(`it has no valid ${key}`);
    return value;
  }) as [number, number, number, number];
  checkSize(name, "the GNU Radio header", length, MAX_HEADER_BYTES);
  if (length < mainBytes) throw damaged(`its strt is ${length}, which lies inside it`);
  const whole = await reader.readBytes(length);
  if (whole.length < length) return undefined;

  const complex = fields.get("cplx") === true;
  const format = findFormat(FORMATS[type] ?? "");
  if (!format || size % format.valueBytes !== 0) {
    throw new IqError("bad-input", `${name}: iq cannot read GNU Radio items of type ${type} and size ${size}`);
  }
  // A tag of some unknown kind among the extras must not cost the samples.
  const extras = parsePrefix(dictionary, whole.subarray(mainBytes));
  const sampleRate = numberOf(fields.get("rx_rate"));
  return {
    format,
    complex,
    sampleRate: sampleRate !== undefined && sampleRate > 0 ? sampleRate : undefined,
    centerFrequency: extras.ok ? numberOf(extras.value.get("rx_freq")) : undefined,
    time: timeOf(fields.get("rx_time")),
    bytes,
  };
}
