import fc from "fast-check";
import { expect, test } from "vitest";
import { Mixer, Swapper } from "./mixer.js";
import { largestError, noise, runFilter, sameBits, tone } from "./signals.fixture.js";

test.each([100e3, -100e3, 1.2e6, 0.001, 12_345.678])("the tone at %d Hz comes to rest", (shift) => {
  const output = runFilter(new Mixer(shift, 2.4e6), tone(20_000, shift / 2.4e6));
  expect(largestError(output, tone(20_000, 0))).toBeLessThan(1e-6);
});

test.each([2 ** 32, 2 ** 52])("the phase is still exact after %d samples", (first) => {
  const output = runFilter(new Mixer(100_003, 2.4e6, first - 1500), tone(3000, 0));
  const expected = output.map((_, index) => {
    const turns = Number((BigInt(first - 1500 + (index >> 1)) * 100_003n) % 2_400_000n) / 2.4e6;
    return index % 2 === 0 ? Math.cos(2 * Math.PI * turns) : -Math.sin(2 * Math.PI * turns);
  });
  expect(largestError(output, expected)).toBeLessThan(1e-6);
});

test("chunking changes no bit", () => {
  const input = noise(20_000, 1);
  const whole = runFilter(new Mixer(-77_777, 1e6), input);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 10_000 }), { minLength: 1 }), (sizes) =>
      sameBits(runFilter(new Mixer(-77_777, 1e6), input, sizes), whole),
    ),
    { numRuns: 30 },
  );
});

test("swapping exchanges I and Q", () => {
  expect([...runFilter(new Swapper(), Float32Array.of(1, 2, 3, 4, 5, 6, 7, 8), [3])]).toEqual([2, 1, 4, 3, 6, 5, 8, 7]);
});
