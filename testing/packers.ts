// Compressed files and archives, put together by hand so that iq's readers are checked against something else.
import { crc32, deflateRawSync } from "node:zlib";

type Part = Uint8Array | string | readonly number[];

export const join = (...parts: Part[]) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part) : Uint8Array.from(part))));

/** Little-endian numbers of `size` bytes each. */
export const le = (size: number, ...values: number[]) =>
  values.flatMap((value) => Array.from({ length: size }, (_, at) => Math.floor(value / 256 ** at) % 256));

export const chunk = (id: string, body: Uint8Array, size = body.length) =>
  join(id, le(4, size), body, le(body.length % 2, 0));

/** A zstd frame that holds each piece as it is. An `open` one has no last block, as SatDump leaves it. */
export const zstdFrame = (pieces: readonly Uint8Array[], { open = false, window = 0x38 } = {}) =>
  join(
    [0x28, 0xb5, 0x2f, 0xfd, 0, window],
    ...pieces.flatMap((piece, index) => [
      le(3, piece.length * 8 + Number(!open && index === pieces.length - 1)),
      piece,
    ]),
  );

/** Some bytes, and what `zstd -19` makes of them: a compressed block and a checksum. */
export const zstdSample = {
  plain: Buffer.from(Array.from({ length: 384 }, (_, index) => 124 + (Math.floor((index * index) / 7) % 9))),
  packed: Buffer.from(
    "28b52ffd04686d01008243080ae0e97bcb2d6503808601afb1f23ae3414d14b86d84c6883143bd8a4db794d31f02003e425089c2556519080e90",
    "hex",
  ),
};

export const ziq = (bits: number, samples: Uint8Array, { compressed = 1, note = "" } = {}) =>
  join("ZIQ_", [compressed, bits], le(8, 250_000, note.length), note, samples);

export function zip(files: Record<string, Uint8Array | string>, { deflate = true } = {}): Buffer {
  const [members, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const packed = deflate ? deflateRawSync(content) : Buffer.from(content);
    const sizes = le(4, 0, crc32(content), packed.length, Buffer.from(content).length);
    const fields = join(le(2, 20, 0, deflate ? 8 : 0), sizes, le(2, path.length, 0));
    members.push(join("PK\x03\x04", fields, path, packed));
    directory.push(join("PK\x01\x02", le(2, 20), fields, le(2, 0, 0, 0), le(4, 0, offset), path));
    offset += members.at(-1)!.length;
  }
  const counts = le(2, 0, 0, members.length, members.length);
  return join(...members, ...directory, "PK\x05\x06", counts, le(4, join(...directory).length, offset), le(2, 0));
}

/** A KiwiSDR recording: a time stamp before each piece of samples. */
export function kiwiWav(pieces: readonly Uint8Array[]): Buffer {
  const format = chunk("fmt ", join(le(2, 1, 2), le(4, 12_000, 48_000), le(2, 4, 16)));
  const stamp = chunk("kiwi", new Uint8Array(10));
  const blocks = Buffer.concat(pieces.flatMap((piece) => [stamp, chunk("data", piece)]));
  return chunk("RIFF", Buffer.concat([join("WAVE", format), blocks]));
}
