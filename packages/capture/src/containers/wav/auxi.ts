// The chunk in which receivers keep the frequency and time: binary (SpectraVue, HDSDR, SDRuno) or XML (SDR Console).

import { encode, safeParse } from "@bin/core";
import type { Claims } from "../../headers/container.js";
import { decodeText } from "../../headers/text.js";
import { formatTime, MILLISECOND, SECOND, splitTime, timeOf } from "../../headers/time.js";
import { auxiBody, type SystemTime } from "./grammar.js";

/** What follows the ADC rate in the 164-byte form, which is the one that HDSDR and SDRuno read. */
const SPARE_BYTES = 124;

/** Undefined if the chunk is in neither form. Zeros mean unknown. */
export async function readAuxi(body: Uint8Array): Promise<Claims | undefined> {
  const text = decodeText(body).trimStart();
  if (text.startsWith("<")) return (await import("./auxi-xml.js")).readXml(text);
  const parsed = safeParse(auxiBody, body);
  if (!parsed.ok) return undefined;
  const { year, month, day, hour, minute, second, millisecond } = parsed.value.start;
  const time = timeOf([year, month, day, hour, minute, second]);
  if (year !== 0 && (time === undefined || millisecond > 999)) return undefined;
  return {
    centerFrequency: parsed.value.frequency || undefined,
    startTime: time !== undefined && year > 1601 ? time + BigInt(millisecond) * MILLISECOND : undefined,
  };
}

const SDRANGEL_NAME = /(\d{4})-(\d\d)-(\d\d)T(\d\d)_(\d\d)_(\d\d)_(\d{3})\.wav(\.\w+)?$/i;
const QUARTER_HOUR = 900;

/**
 * SDRangel puts UTC in its file's name, but local time in the chunk. Where the two differ by a time zone, this takes
 * the zone out of the chunk's time.
 */
export function withSdrangelTime(claims: Claims, fileName = ""): Claims {
  const fields = SDRANGEL_NAME.exec(fileName)?.slice(1, 8).map(Number);
  const named = fields && timeOf(fields.slice(0, 6));
  if (named === undefined || claims.startTime === undefined) return claims;
  const gap = Number(claims.startTime - named) / 1e9;
  const zone = Math.round(gap / QUARTER_HOUR) * QUARTER_HOUR;
  // With a squelch, SDRangel starts the chunk's clock a little before or after it names the file.
  const isZone = Math.abs(zone) <= 14 * 3600 && Math.abs(gap - zone) <= 60;
  return isZone ? { ...claims, startTime: claims.startTime - BigInt(zone) * SECOND } : claims;
}

function toSystemTime(time: bigint | undefined): SystemTime {
  const [date, nanoseconds] = splitTime(time ?? 0n);
  if (time === undefined || !(date.getUTCFullYear() > 1601 && date.getUTCFullYear() <= 9999)) {
    return { year: 0, month: 0, weekday: 0, day: 0, hour: 0, minute: 0, second: 0, millisecond: 0 };
  }
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    weekday: date.getUTCDay(),
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    millisecond: Math.floor(nanoseconds / 1e6),
  };
}

function xmlOf(frequency: number, rate: number, startTime: bigint | undefined): Uint8Array {
  let attributes = `SoftwareName="iq" RadioCenterFreq="${frequency}" SampleRate="${rate}"`;
  if (startTime !== undefined) {
    attributes += ` UTCSeconds="${startTime / SECOND}" StartTimeUTC="${formatTime(startTime)}"`;
  }
  const xml = `<?xml version="1.0"?><SDR-XML-Root><Definition ${attributes}/></SDR-XML-Root>\0`;
  return Buffer.from(xml.padEnd(Math.ceil(xml.length / 8) * 8, "\0"), "utf16le");
}

/** The binary form, unless the frequency does not fit its 32 bits. The size does not depend on `stopTime`. */
export function auxiOf({ centerFrequency = 0, startTime }: Claims, rate: number, stopTime: bigint | undefined) {
  const frequency = Math.round(centerFrequency) || 0;
  if (frequency < 0 || frequency >= 2 ** 32) return xmlOf(frequency, rate, startTime);
  const times = { start: toSystemTime(startTime), stop: toSystemTime(stopTime) };
  return encode(auxiBody, { ...times, frequency, adcRate: rate, spare: new Uint8Array(SPARE_BYTES) });
}
