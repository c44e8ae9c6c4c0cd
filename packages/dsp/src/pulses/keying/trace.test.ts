import { expect, test } from "vitest";
import { randomOf } from "../devices.fixture.js";
import { Memory } from "../search/memory.js";
import { times } from "../senders.fixture.js";
import { readTrace } from "./trace.js";

const memory = new Memory(2 ** 16);

/** Reads runs of these widths, which are 1 and 0 in turn, in noise of this deviation. */
function read(widths, noise = 0.01) {
  const random = randomOf(1);
  const noisy = (value) => value + 2 * noise * (random() + random() + random() - 1.5);
  const values = widths.flatMap((width, at) => times(width, [1 - (at % 2)])).map(noisy);
  return readTrace(memory, { count: values.length, fill: () => memory.trace.set(values), tail: 0, isLevel: false });
}
const widthsOf = (...given) => Array.from(read(...given).runs.widths, Math.round);

test("a value that flickers from one sample to the next has no two levels", () => {
  expect(read(times(2000, [1]))).toBeUndefined();
});

test("a glitch in a clear trace is mended", () => {
  expect(widthsOf([...times(10, [60]), 30, 1, 29, ...times(9, [60])])).toHaveLength(20);
});

test("a clear trace with no glitch is not blurred, so its edges are exact", () => {
  const { widths } = read(times(20, [60]), 0.08).runs;
  expect(Math.max(...widths.slice(1, -1).map((width) => Math.abs(width - 60)))).toBeLessThan(0.35);
});

test("a rare brief run among long ones is neither averaged away nor taken for a glitch", () => {
  const widths = [...times(10, [600]), 30, ...times(9, [600])];
  expect(widthsOf(widths)).toEqual(widths);
});

/** Data whose runs have random heights, so that only its rhythm tells it from noise. */
function readRhythm(unit) {
  const random = randomOf(2);
  const run = (units, at) => times(units * unit, [(at % 2 ? -1 : 1) * (0.15 + random() ** 1.3)]);
  const values = times(40, [1, 1, 2, 1, 1, 3, 1, 2]).flatMap(run);
  return readTrace(memory, { count: values.length, fill: () => memory.trace.set(values), tail: 0, isLevel: false });
}

test("a rhythm is read, unless it is as quick as the ripple of clipping", () => {
  expect(readRhythm(12).runs.widths).toHaveLength(320);
  expect(readRhythm(3)).toBeUndefined();
});

test("brief noise is not averaged until it seems to have two levels", () => {
  const readings = Array.from({ length: 40 }, (_, seed) => {
    const random = randomOf(seed);
    const values = Array.from({ length: 200 }, () => random() + random() + random());
    return readTrace(memory, { count: 200, fill: () => memory.trace.set(values), tail: 0, isLevel: false });
  });
  expect(readings.filter(Boolean).length).toBeLessThanOrEqual(2);
});

test("a slight, slow drift in noise is not averaged into runs", () => {
  const random = randomOf(1);
  const values = Float32Array.from(
    { length: 2 ** 16 },
    (_, at) => 0.08 * (Math.floor(at / 8192) % 2) + random() + random(),
  );
  expect(
    readTrace(memory, { count: values.length, fill: () => memory.trace.set(values), tail: 0, isLevel: false }),
  ).toBeUndefined();
});
