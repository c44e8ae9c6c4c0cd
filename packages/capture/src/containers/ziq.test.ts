import { describe, expect, test } from "vitest";
import { join, ziq, zstdFrame } from "../../../../testing/packers.js";
import { ramp, workshop } from "../workshop.fixture.js";

describe.for(["put", "putStream"])("by %s", (how) => {
  const open = (bytes) => {
    const shop = workshop();
    const name = shop[how]("x.bin", bytes);
    return { read: () => shop.read(name), info: () => shop.info(name) };
  };

  test.for([
    [8, "cs8"],
    [16, "cs16"],
    [32, "cf32"],
  ])("%d bits are %s, compressed or not", async ([bits, format]) => {
    const frames = join(zstdFrame([ramp.subarray(0, 101)]), zstdFrame([ramp.subarray(101)], { open: true }));
    for (const bytes of [ziq(bits, frames, { note: "{}" }), ziq(bits, ramp, { compressed: 0 })]) {
      expect(await open(bytes).read()).toEqual({ format, bytes: ramp, warnings: [] });
    }
  });

  test("its rate and its note are kept", async () => {
    const report = await open(ziq(8, zstdFrame([ramp]), { note: '{"a":1}' })).info();
    expect(report).toMatchObject({ container: "ziq", sampleRate: 250e3, description: '{"a":1}' });
  });

  test("a block that is cut short is reported", async () => {
    const { bytes, warnings } = await open(ziq(8, zstdFrame([ramp, ramp]).subarray(0, -9))).read();
    expect([bytes, warnings]).toEqual([ramp, [expect.stringContaining("cut short")]]);
  });

  test.for([
    ["12 bits a value", ziq(12, ramp)],
    ["no zstd data follows", ziq(8, ramp)],
    ["the limit is 1.0 MiB", ziq(8, ramp).fill(1, 14, 22)],
  ])("refused: %s", ([message, bytes]) => expect(open(bytes).read()).rejects.toThrow(message));
});
