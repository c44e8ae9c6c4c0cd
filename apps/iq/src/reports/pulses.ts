import { toHex } from "@bin/core/bytes";
import type { PulsePacket, PulseTimings } from "@bin/dsp";
import { jsonLine, printable, table } from "../cli/text.js";
import { formatCount, formatSeconds } from "../cli/wording.js";

type Format = (packet: PulsePacket) => string;

const isBits = (value: object): value is { bytes: Uint8Array; bitLength: number } =>
  "bitLength" in value && "bytes" in value && value.bytes instanceof Uint8Array;

/** A value as JSON can hold it: a large integer as decimal text, bytes as hex, and bits as 0 and 1. */
function plain(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Uint8Array) return toHex(value);
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  if (!isBits(value)) return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, plain(part)]));
  return Array.from(value.bytes, (byte) => byte.toString(2).padStart(8, "0"))
    .join("")
    .slice(0, value.bitLength);
}

/** A row's fields on one line. What a grammar nests in them is shown as JSON. */
function fieldsText(fields: unknown): string {
  const shown = (value: unknown) => (typeof value === "object" ? JSON.stringify(value) : String(value));
  const value = plain(fields);
  if (value?.constructor !== Object) return shown(value);
  return Object.entries(value)
    .flatMap(([name, part]) => (part === undefined ? [] : `${name} ${shown(part)}`))
    .join(", ");
}

export function packetJson(input: string): Format {
  return (packet) => jsonLine({ input, ...packet, fields: packet.fields?.map(plain), trains: undefined });
}

/** As rtl_433 writes a row: its length, and its bits in hex with zeros to fill the last digit. */
export function hexOfRow(row: string): string {
  let hex = "";
  for (let at = 0; at < row.length; at += 4) {
    let digit = 0;
    for (let bit = at; bit < at + 4; bit++) digit = 2 * digit + (bit < row.length && row[bit] === "1" ? 1 : 0);
    hex += "0123456789abcdef"[digit];
  }
  return `{${row.length}} ${hex}`;
}

/** Each different text once, with how often it came. Only the first has the label. */
function folded(label: string, texts: readonly string[], show = (text: string) => text): string[][] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].map(([text, count], at) => [at === 0 ? label : "", show(text) + (count > 1 ? `  x${count}` : "")]);
}

function timingLines({ unit, pulses, gaps, short, long, syncWidth, gap }: PulseTimings, coding: string | null) {
  const counted = (widths: PulseTimings["pulses"]) => widths.map(({ width, count }) => `${width} ${unit} x${count}`);
  const half = { "half bit": short };
  const named = { pcm: { bit: short }, manchester: half, dmc: half, rz: { pulse: short, bit: long } };
  const symbols = named[coding as keyof typeof named] ?? { short, long };
  const used = Object.entries({ ...symbols, sync: syncWidth, "row gap over": gap }).flatMap(([name, width]) =>
    width === null ? [] : `${name} ${width} ${unit}`,
  );
  return Object.entries({ pulses: counted(pulses), gaps: counted(gaps), timing: used })
    .filter(([, items]) => items.length > 0)
    .map(([label, items]) => [label, items.join(", ")]);
}

function carrierLines({ offsetHz, powerDbfs, snrDb }: PulsePacket): string[][] {
  const facts = [
    offsetHz !== null && `${offsetHz > 0 ? "+" : ""}${(offsetHz / 1e3).toFixed(1)} kHz`,
    powerDbfs !== null && `${powerDbfs.toFixed(1)} dBFS`,
    snrDb !== null && `${snrDb.toFixed(0)} dB over the noise`,
  ].filter(Boolean);
  return facts.length > 0 ? [["signal", facts.join(", ")]] : [];
}

export const codingName = (coding: string): string => (coding === "manchester" ? "Manchester" : coding.toUpperCase());

/** `input` names the file in each heading. A packet that repeats the last takes one line. */
export function packetText(input: string | undefined): Format {
  let last = "";
  return (packet) => {
    const { start, length, startSeconds, durationSeconds, modulation, coding, timings } = packet;
    const { rows, damagedRows, fields, fieldsNote, flex, flexNote } = packet;
    const time =
      startSeconds === null
        ? `sample ${start}, for ${formatCount(length, "sample")}`
        : `${startSeconds.toFixed(6)} s, for ${formatSeconds(durationSeconds!)}`;
    const kind = `${modulation.toUpperCase()}, ${coding === null ? "unsure of the coding" : codingName(coding)}`;
    const heading = `${input === undefined ? "At" : `${printable(input)} at`} ${time}: ${kind}`;
    const content = `${kind} ${rows}`;
    if (rows.length > 0 && content === last) return `${heading}, the same again\n`;
    last = content;

    const values = fields?.map(fieldsText);
    const lines = [
      ...carrierLines(packet),
      ...timingLines(timings, coding),
      ...(flex === null ? [] : [["flex", flex]]),
      ...(flexNote === null ? [] : [[flex === null ? "flex" : "", `(${flexNote})`]]),
      ...folded("rows", rows, hexOfRow),
      ...(damagedRows > 0 ? [["", `(${formatCount(damagedRows, "damaged row")} left out)`]] : []),
      ...(coding === "manchester"
        ? [["", "(differential Manchester has the same timings; for that, give --coding dmc)"]]
        : []),
      ...folded("fields", values?.length === 0 ? ["no row matches"] : (values ?? [])),
      ...(fieldsNote === undefined ? [] : [["", `(${fieldsNote})`]]),
    ];
    return `${heading}\n${table(lines, "  ")}`;
  };
}
