import { expect, test } from "vitest";
import { workshop } from "../workshop.fixture.js";

const tone = (level, duty = 1) =>
  Float32Array.from({ length: 400_000 }, (_, index) => {
    const isOn = index >= 400_000 * (1 - duty);
    return (isOn ? level : 1e-4) * Math.cos(2 * Math.PI * ((index >> 1) / 128 - (index & 1) / 4));
  });

test.for([
  ["a third of a step", tone(0.003), "y.cs8", true],
  ["a third of a step", tone(0.003), "y.cu8", true],
  ["a third of a step", tone(1e-5), "y.cs16", true],
  ["two samples", Float32Array.of(0.003, -0.003, 0.001, 0), "y.cs8", true],
  ["two steps", tone(0.016), "y.cs8", false],
  ["a short burst over a floor that vanishes", tone(0.5, 0.002), "y.cs8", false],
  ["silence", new Float32Array(1000), "y.cu8", false],
  ["floats", tone(1e-9), "y.cf64", false],
])("%s (%#)", async ([, values, output, warns]) => {
  const { put, convert } = workshop();
  const warnings = await convert(put("x.cf32", new Uint8Array(values.buffer)), output);
  expect(warnings).toEqual(warns ? [expect.stringContaining("most of the signal is lost")] : []);
});
