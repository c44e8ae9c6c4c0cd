// Sound inputs to damage: written by iq where it can, and built here where it only reads.
import { readFileSync, rmSync } from "node:fs";
import { crc32 } from "@bin/core";
import { chunk, join, le } from "../../packers.js";
import { iq } from "./run.js";

const made = new Map<string, Buffer>();

/** A short capture as iq writes it under this name. */
export async function generated(name: string, flags = ""): Promise<Buffer> {
  const line = `generate ${name} --length 96 --rate 250k --tone 25k --noise -30 ${flags}`.trim();
  if (!made.has(line)) {
    await iq(line);
    made.set(line, readFileSync(name));
    rmSync(name);
  }
  return made.get(line)!;
}

/** An extensible RF64 file with a time in its auxi chunk, and tags after the samples. */
export function rf64(samples: Uint8Array): Buffer {
  const format = join(le(2, 0xfffe, 2), le(4, 250_000, 1e6), le(2, 4, 16, 22, 16), le(4, 3), le(2, 1), le(14, 0));
  return join(
    chunk("RF64", join("WAVE"), 0xffffffff),
    chunk("ds64", join(le(8, 0, samples.length, samples.length / 4), le(4, 0))),
    chunk("fmt ", format),
    chunk("auxi", join(le(2, 2023, 5, 1, 15, 7, 23, 59, 475), le(16, 0), le(4, 433_920_000), le(8, 0))),
    chunk("data", samples, 0xffffffff),
    chunk("LIST", join("INFO", chunk("ISFT", join("abc")))),
  );
}

export const sdriqHeader = (bits: number) => join(le(4, 250_000), le(8, 433_920_000, 1.7e12), le(4, bits, 0));

export const withCrc = (header: Uint8Array) => join(header, le(4, crc32(header)));

export function gnuRadioHeader(bytes: number, second: number, frequency: number): Buffer {
  const i32 = (value: number) => [3, ...le(4, value).reverse()];
  const u64 = (value: number) => [11, ...le(8, value).reverse()];
  const f64 = (value: number) => [4, ...new Uint8Array(Float64Array.of(value).buffer).reverse()];
  const dictionary = (entries: Record<string, number[]>) =>
    join(...Object.entries(entries).flatMap(([key, value]) => [[9, 7, 2, 0, key.length], key, value]), [6]);
  const extras = dictionary({ rx_freq: f64(frequency), taps: [10, 0, 0, 0, 0, 2, 1, 0, 7, 9], pair: [7, 0, 6] });
  const time = [12, 0, 0, 0, 2, ...u64(second), ...f64(0.25)];
  const layout = { strt: u64(149 + extras.length), bytes: u64(bytes), cplx: [0], type: i32(5), size: i32(8) };
  return join(dictionary({ ...layout, rx_time: time, rx_rate: f64(250e3), version: i32(0) }), extras);
}

export const sigmfMetadata = (global: object = {}, capture: object = {}) =>
  JSON.stringify({
    global: {
      "core:datatype": "ci16_le",
      "core:version": "1.2.0",
      "core:sample_rate": 250000,
      "core:num_channels": 1,
      "core:offset": 0,
      "core:description": "a test",
      "core:extensions": [{ name: "own", version: "1.0.0", optional: true }],
      "own:gain": { stages: [1, 2.5] },
      ...global,
    },
    captures: [
      { "core:sample_start": 0, "core:frequency": 433920000, "core:datetime": "2024-01-31T12:00:00.5Z", ...capture },
      { "core:sample_start": 48, "core:frequency": 433920000, "core:global_index": 1000, ...capture },
    ],
    annotations: [
      {
        "core:sample_start": 10,
        "core:sample_count": 50,
        "core:freq_lower_edge": 433900000,
        "core:freq_upper_edge": 433950000,
        "core:label": "a burst",
      },
    ],
  });

/** Mends the checksum of each tar header, so that damage gets past it. */
export function withTarChecksums(archive: Buffer): Buffer {
  for (let at = 0; at + 512 <= archive.length; at += 512) {
    const block = archive.subarray(at, at + 512);
    if (!block.includes("ustar")) continue;
    const sum = block.fill(" ", 148, 156).reduce((total, byte) => total + byte, 0);
    block.write(`${sum.toString(8).padStart(7, "0")}\0`, 148);
  }
  return archive;
}
