import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sized } from "../../../../testing/size.js";
import { Resampler } from "./resampler.js";
import { largestError, noise, runFilter, sameBits, tone } from "./signals.fixture.js";

const rates = [
  [2e6, 1e6],
  [2.4e6, 300e3],
  [2.4e6, 1e6],
  [2.4e6, 800e3],
  [2.4e6, 801e3],
  [2.4e6, 48e3],
  [2.048e6, 44.1e3],
  [2.4e6, 1e3],
  [1e6, 999_999],
  [1e6, 1e6 / Math.PI],
  [1e6, 1e6 * Math.SQRT2],
  [250e3, 1e6],
  [48e3, 2.4e6 + 0.1],
];

describe.each(rates)("%d to %d", (from, to) => {
  const lower = Math.min(from, to);
  const count = Math.ceil((60 * from) / lower);
  const margin = Math.ceil((25 * to) / lower);
  const resample = (frequency) => runFilter(new Resampler(from, to), tone(count, frequency / from));

  // An error of 0.001 is 0.01 dB of gain, images 60 dB down, or a delay of under a thousandth of a sample.
  test("a tone within 0.4 of the lower rate is the same tone, with no delay and no image", () => {
    for (let share = -0.4; share < 0.41; share += sized(0.2, 0.05)) {
      const output = resample(share * lower);
      expect(largestError(output, tone(output.length / 2, (share * lower) / to), margin)).toBeLessThan(0.001);
    }
  });

  if (0.6 * to >= from / 2) return;
  test("a tone past 0.6 of the output rate is 60 dB down", () => {
    const steps = sized(5, 29);
    const sweep = Array.from({ length: steps + 1 }, (_, step) => 0.6 * to * (from / 2 / (0.6 * to)) ** (step / steps));
    // These fold onto the passband, each at a different step of the chain.
    const folds = Array.from({ length: 12 }, (_, step) => from / 2 ** (step + 1) - 0.4 * to);
    for (const frequency of [...sweep, ...folds.filter((fold) => fold >= 0.6 * to)]) {
      const output = resample(frequency);
      expect(largestError(output, new Float32Array(output.length), margin)).toBeLessThan(0.001);
    }
  });
});

test("the length is the input's times the ratio, and chunking changes no bit", () => {
  const rate = fc.oneof(fc.constantFrom(1000, 2000, 8000), fc.integer({ min: 500, max: 20_000 }));
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9000 })), { minLength: 1 });
  fc.assert(
    fc.property(rate, rate, fc.nat(12_000), sizes, (from, to, count, cuts) => {
      fc.pre(from !== to);
      const input = noise(count, 1);
      const whole = runFilter(new Resampler(from, to), input);
      expect(whole.length / 2).toBe(Math.ceil((count * to) / from));
      expect(sameBits(runFilter(new Resampler(from, to), input, cuts), whole)).toBe(true);
    }),
    { numRuns: sized(20, 60) },
  );
});

test("the most extreme reduction still gives its one sample", () => {
  expect(runFilter(new Resampler(1e12, 1e-6), noise(100, 1))).toHaveLength(2);
});

test("NaN and infinity are counted and read as zero", () => {
  const input = noise(5000, 1);
  const zeroed = input.slice().fill(0, 200, 202).fill(0, 9998);
  input[200] = Number.NaN;
  input[9999] = Number.NEGATIVE_INFINITY;
  const resampler = new Resampler(5, 1);
  expect(sameBits(runFilter(resampler, input), runFilter(new Resampler(5, 1), zeroed))).toBe(true);
  expect(resampler.nonFiniteSamples).toBe(2);
});
