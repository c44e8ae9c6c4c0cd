import { expect, test } from "vitest";
import { level } from "../parts/pixels.js";
import { levelDomain } from "./level-chart.js";

test.each([
  ["a full-scale carrier in digital silence", [0, 0, 1, 1, 0]],
  ["a carrier that fades into digital silence", [1, 1e-6, 1e-14, 0]],
  ["digital silence alone", [0, 0]],
])("the axis for %s ends just above 0 dBFS", (_, powers) => {
  const [low, high] = levelDomain(powers.map(level), powers.map(level));
  expect(low).toBeLessThan(-15);
  expect(high).toBeGreaterThan(0);
  expect(high).toBeLessThan(5);
});
