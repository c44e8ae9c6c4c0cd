// A file-type detector, built from a table that could as well come from a configuration file.
import { alt, at, type Input, parsePrefix, preceded, seq, succeed, tag } from "@bin/core";

export interface Signature {
  readonly type: string;
  /** The text or bytes that must be at each offset. */
  readonly marks: Readonly<Record<number, string | readonly number[]>>;
}

export const signatures: readonly Signature[] = [
  { type: "png", marks: { 0: [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a] } },
  { type: "jpeg", marks: { 0: [0xff, 0xd8, 0xff] } },
  { type: "gzip", marks: { 0: [0x1f, 0x8b, 0x08] } },
  { type: "midi", marks: { 0: "MThd" } },
  { type: "wav", marks: { 0: "RIFF", 8: "WAVE" } },
  { type: "webp", marks: { 0: "RIFF", 8: "WEBP" } },
  { type: "pcap", marks: { 0: [0xd4, 0xc3, 0xb2, 0xa1] } },
  { type: "pcap", marks: { 0: [0xa1, 0xb2, 0xc3, 0xd4] } },
  { type: "pcap", marks: { 0: [0x4d, 0x3c, 0xb2, 0xa1] } },
  { type: "pcap", marks: { 0: [0xa1, 0xb2, 0x3c, 0x4d] } },
  { type: "pcapng", marks: { 0: "\n\r\r\n", 8: [0x4d, 0x3c, 0x2b, 0x1a] } },
  { type: "pcapng", marks: { 0: "\n\r\r\n", 8: [0x1a, 0x2b, 0x3c, 0x4d] } },
  { type: "tar", marks: { 257: "ustar" } },
];

function recognise({ type, marks }: Signature) {
  const checks = Object.entries(marks).map(([offset, mark]) => at(Number(offset), tag(mark)));
  return preceded(seq(...checks), succeed(type));
}

export const fileTypeOf = (table: readonly Signature[]) => alt(...table.map(recognise), succeed(undefined));

/** A function from the start of a file to the type of the first signature that it has, if any. */
export function detector(table = signatures): (start: Input) => string | undefined {
  const fileType = fileTypeOf(table);
  return (start) => {
    const result = parsePrefix(fileType, start);
    if (!result.ok) throw result.error;
    return result.value;
  };
}
