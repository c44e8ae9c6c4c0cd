import { findFormat, type SampleFormat } from "@bin/dsp";

export interface Datatype {
  /** For real values, the format of a pair of them. */
  readonly format: SampleFormat;
  readonly real: boolean;
  /** SigMF requires a byte order for wide types, but its schema does not, and some writers leave it out. */
  readonly lacksOrder: boolean;
}

export function parseDatatype(text: string): Datatype | undefined {
  const match = /^([cr])(f32|f64|[iu](?:8|16|32))(_le|_be)?$/.exec(text.trim().toLowerCase());
  if (!match) return undefined;
  const [, domain, type, order] = match;
  const wide = !type!.endsWith("8");
  const format = findFormat(`c${type!.replace("i", "s")}${wide && order === "_be" ? order : ""}`)!;
  return { format, real: domain === "r", lacksOrder: wide && order === undefined };
}

export function datatypeOf({ kind, bits, bigEndian }: SampleFormat): string {
  const letter = { float: "f", signed: "i", unsigned: "u" }[kind];
  return `c${letter}${bits}${bits === 8 ? "" : bigEndian ? "_be" : "_le"}`;
}
