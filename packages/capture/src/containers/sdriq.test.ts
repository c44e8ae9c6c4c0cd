import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

function sdriq(bits, time, samples = ramp) {
  const header = Buffer.alloc(28);
  header.writeUInt32LE(2_400_000, 0);
  header.writeBigUInt64LE(10_489_500_000n, 4);
  header.writeBigUInt64LE(time, 12);
  header.writeUInt32LE(bits, 20);
  // Gzip's trailer starts with zlib's CRC-32.
  return Buffer.concat([header, gzipSync(header).subarray(-8, -4), samples]);
}

test.for([
  [1_700_000_000_123n, "2023-11-14T22:13:20.123Z"],
  [1_600_000_000n, "2020-09-13T12:26:40Z"],
  [2n ** 63n, null],
])("the header is found under any name, and a time of %s is %s", async ([time, startTime]) => {
  const { put, putStream, info, read } = workshop();
  for (const name of [put("x.sdriq", sdriq(16, time)), putStream("x.bin", sdriq(16, time))]) {
    expect(await info(name)).toMatchObject({ sampleRate: 2.4e6, centerFrequency: 10.4895e9, startTime });
    expect(await read(name)).toEqual({ bytes: ramp, format: "cs16", warnings: [] });
  }
});

test("24-bit samples are over 2^23", async () => {
  const { put, get, convert } = workshop();
  await convert(put("x.sdriq", sdriq(24, 0n, Buffer.from(Int32Array.of(2 ** 22, -(2 ** 23)).buffer))), "x.cf32");
  expect(get("x.cf32")).toEqual(Buffer.from(Float32Array.of(0.5, -1).buffer));
});

test("a bad CRC is a warning in a .sdriq, and means raw samples elsewhere", async () => {
  const { put, info } = workshop();
  const damaged = sdriq(16, 0n).fill(1, 0, 1);
  expect((await info(put("x.sdriq", damaged))).warnings).toEqual([expect.stringContaining("CRC")]);
  expect(await info(put("x.cs16", damaged))).toMatchObject({ container: "raw", samples: 136 });
});
