import { expect, test } from "vitest";
import { toSamples } from "./extent.js";

test("a time needs a rate, and a count does not", () => {
  expect([toSamples({ seconds: 0.29 }, 100, "start"), toSamples(7, undefined, "start")]).toEqual([29, 7]);
  expect(() => toSamples({ seconds: 1 }, undefined, "start")).toThrow("give `sampleRate`");
});

test.for([-1, 1.5, NaN, "5", null, { seconds: -1 }, { samples: 5 }])("%j is refused", (extent) => {
  expect(() => toSamples(extent, 1000, "start")).toThrow("`start` must be");
});
