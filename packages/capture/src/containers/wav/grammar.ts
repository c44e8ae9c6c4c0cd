import { alt, type Infer, latin1, optional, refine, rest, struct, tag, u16le, u32le, u64le } from "@bin/core";

/** A 32-bit size that means "see ds64" in RF64, and "not known" elsewhere. */
export const NO_SIZE = 0xffffffff;

export const PCM = 1;
export const FLOAT = 3;
export const EXTENSIBLE = 0xfffe;

export const riffHeader = struct({ id: alt(tag("RIFF"), tag("RF64"), tag("BW64")), size: u32le, form: tag("WAVE") });

export const chunkHeader = struct({
  id: refine(latin1(4), (id) => /^[!-~][ -~]{3}$/.test(id), "a chunk's name"),
  size: u32le,
});

export type ChunkHeader = Infer<typeof chunkHeader>;

export const fmtBody = struct({
  encoding: u16le,
  channels: u16le,
  rate: u32le,
  bytesPerSecond: u32le,
  frameBytes: u16le,
  bits: u16le,
  extension: rest,
});

export const fmtExtension = struct({ size: u16le, validBits: u16le, speakers: u32le, encoding: u16le, guid: rest });

export const ds64Body = struct({ riffBytes: u64le, dataBytes: u64le, samples: u64le, table: rest });

/** Windows's SYSTEMTIME. */
const systemTime = struct({
  year: u16le,
  month: u16le,
  weekday: u16le,
  day: u16le,
  hour: u16le,
  minute: u16le,
  second: u16le,
  millisecond: u16le,
});

export type SystemTime = Infer<typeof systemTime>;

export const auxiBody = struct({
  start: systemTime,
  stop: systemTime,
  frequency: u32le,
  adcRate: optional(u32le),
  spare: rest,
});
