// SatDump's recordings: a short header, a note in JSON, then signed samples, which are usually compressed.

import { struct, tag, u8, u64le } from "@bin/core";
import { formats, IqError, type SampleFormat } from "@bin/dsp";
import type { ReadContainer } from "../headers/container.js";
import { checkSize, MAX_HEADER_BYTES } from "../headers/limits.js";
import { decodeText } from "../headers/text.js";
import { signatureOf } from "../sources/compression.js";
import { sourceOf } from "../sources/unpacked.js";

const header = struct({ magic: tag("ZIQ_"), compressed: u8, bits: u8, rate: u64le, noteBytes: u64le });

const FORMATS: Record<number, SampleFormat> = { 8: formats.cs8, 16: formats.cs16, 32: formats.cf32 };

export const readZiq: ReadContainer = async (source, task, { from }) => {
  const { name, reader, size } = source;
  const { compressed, bits, rate, noteBytes } = await reader.read(header);
  const format = FORMATS[bits];
  if (!format && !from)
    throw new IqError("bad-input", `${name}: the ZIQ header says ${bits} bits a value, not 8, 16 or 32`);
  checkSize(name, "the ZIQ header's note", Number(noteBytes), MAX_HEADER_BYTES);
  const note = decodeText(await reader.readExact(Number(noteBytes))).trim();
  const extra = /^(\{\s*\}|null)?$/.test(note) ? undefined : { "core:description": note };
  const facts = { format, sampleRate: Number(rate) || undefined, extra };

  if (!compressed) {
    const dataBytes = size === undefined ? undefined : size - reader.offset;
    return { ...facts, dataBytes, segments: [dataBytes ?? Infinity] };
  }
  if (!(await reader.atEnd()) && signatureOf(await reader.peekBytes(4)) !== "zstd") {
    throw new IqError(
      "bad-input",
      `${name}: the ZIQ header says that the samples are compressed, but no zstd data follows it`,
    );
  }
  // SatDump never closes its last frame.
  const samples = (await import("../sources/zstd.js")).unzstd(source, task, true);
  return { ...facts, source: await sourceOf(source, samples), segments: [Infinity] };
};
