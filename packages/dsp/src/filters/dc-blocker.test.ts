import fc from "fast-check";
import { expect, test } from "vitest";
import { DcBlocker } from "./dc-blocker.js";
import { addAt, largestError, noise, runFilter, sameBits, tone } from "./signals.fixture.js";

test.each([1000, 50_000])("an offset is gone from the first of %d samples, and a tone stays", (count) => {
  const input = addAt(tone(count, 0.05, 0.5), 0, tone(count, 0, 0.3));
  expect(largestError(runFilter(new DcBlocker(), input), tone(count, 0.05, 0.5))).toBeLessThan(0.002);
});

test("it follows an offset that changes", () => {
  const output = runFilter(new DcBlocker(), addAt(new Float32Array(120_000), 10_000, tone(50_000, 0)));
  expect(output[20_000]).toBe(1);
  expect(Math.abs(output.at(-2))).toBeLessThan(1e-5);
});

test("a NaN spoils nothing after it", () => {
  const input = noise(10_000, 1);
  input[11] = Number.NaN;
  const blocker = new DcBlocker();
  expect(runFilter(blocker, input).every(Number.isFinite)).toBe(true);
  expect(blocker.nonFiniteSamples).toBe(1);
});

test("chunking changes no bit", () => {
  fc.assert(
    fc.property(fc.nat(15_000), fc.array(fc.integer({ min: 1, max: 6000 }), { minLength: 1 }), (count, sizes) => {
      const input = noise(count, 1);
      const whole = runFilter(new DcBlocker(), input);
      return whole.length === input.length && sameBits(runFilter(new DcBlocker(), input, sizes), whole);
    }),
    { numRuns: 30 },
  );
});
