import { expect, test } from "vitest";
import { advice } from "./advice.js";
import { parsePart } from "./merge.js";
import { reportOf } from "./report.js";

const channel = '{"mean":0,"std":0.5,"min":-0.5,"max":0.5}';
const line = `{"format":"cf32","samples":2,"nonFiniteSamples":0,"clippedSamples":0,"i":${channel},"q":${channel},
  "phaseImbalanceDegrees":0,"peakPowerDbfs":-3,"sampleRate":1000,"centerFrequency":7,"warnings":[]}`;

test.for([
  ["centerFrequency", '"centerFrequency":7', '"centerFrequency":1e999'],
  ["sampleRate", '"sampleRate":1000', '"sampleRate":-1'],
  ["sampleRate", '"sampleRate":1000', '"sampleRate":1e-320'],
  ["peakPowerDbfs", '"peakPowerDbfs":-3', '"peakPowerDbfs":1e15'],
  ["i", '"std":0.5', '"std":-0.5'],
  ["i", '"max":0.5', '"max":-1'],
])("a report is refused for its %s when %s becomes %s", ([key, sound, impossible]) => {
  expect(() => parsePart(line.replace(sound, impossible), "line")).toThrow(`"${key}" is missing or wrong`);
});

test("a peak of zero is put in words", () => {
  const { subject, moments } = parsePart(line.replace('"peakPowerDbfs":-3', '"peakPowerDbfs":null'), "line");
  expect(advice(reportOf(subject, moments))).toEqual([expect.stringContaining("too low to measure")]);
});

test("a figure that overflowed stays unknown", () => {
  const { subject, moments } = parsePart(line.replace('"std":0.5', '"std":null'), "line");
  expect(reportOf(subject, moments)).toMatchObject({ i: { std: NaN }, q: { std: 0.5 } });
});
