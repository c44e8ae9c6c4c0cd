import { expect, test } from "vitest";
import { cutInfo } from "./cut.js";

const header = (value) => ({ value, origin: "header" });
const info = {
  samples: 1000,
  sampleRate: header(3),
  centerFrequency: header(100),
  startTime: header(1574265869_941176882n),
  annotations: [],
  sections: [],
};

test("the start time moves to the nanosecond, however far", () => {
  expect(cutInfo(info, 2).startTime.value).toBe(1574265870_607843549n);
  expect(cutInfo({ ...info, samples: undefined }, 3e9 + 1).startTime.value).toBe(2574265870_274510215n);
});

test("without a rate, a cut's start time is unknown", () => {
  expect(cutInfo({ ...info, sampleRate: undefined }, 2).startTime).toBeUndefined();
});

test("annotations are moved, trimmed or dropped", () => {
  const annotations = [
    { start: 0, length: 100 },
    { start: 10 },
    { start: 50, length: 100, label: "kept" },
    { start: 100, length: 0 },
    { start: 290, length: 100 },
    { start: 300, length: 5 },
  ];
  expect(cutInfo({ ...info, annotations }, 100, 200)).toMatchObject({
    samples: 200,
    annotations: [
      { start: 0 },
      { start: 0, length: 50, label: "kept" },
      { start: 0, length: 0 },
      { start: 190, length: 10 },
    ],
  });
});

test("a cut inside a later section takes its tuning and clock", () => {
  const sections = [
    { start: 0, centerFrequency: 100 },
    { start: 300, centerFrequency: 200, startTime: 5_000_000_000n, globalIndex: 7000n },
    { start: 400, centerFrequency: 300 },
    { start: 900, centerFrequency: 400 },
  ];
  expect(cutInfo({ ...info, sections, annotations: [{ start: 10 }] }, 303, 200)).toMatchObject({
    centerFrequency: { value: 200 },
    startTime: { value: 6_000_000_000n },
    sections: [{ start: 0, globalIndex: 7003n }, { start: 97 }],
    annotations: [],
  });
});
