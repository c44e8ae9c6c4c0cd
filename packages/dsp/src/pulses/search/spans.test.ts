import { expect, test } from "vitest";
import { randomOf } from "../devices.fixture.js";
import { times } from "../senders.fixture.js";
import { CELL } from "./memory.js";
import { SpanFinder } from "./spans.js";

/** The spans that end within these cells, which are given by their powers. `silence` is in cells too. */
function spansIn(powers, { isWhite = true, cellsPerSecond = 100, silence = 10, offset = 0 } = {}) {
  const random = randomOf(1);
  const samples = new Float32Array(2 * CELL * powers.length);
  for (let at = 0; 2 * at < samples.length; at++) {
    const size = Math.sqrt(powers[Math.floor(at / CELL)]);
    const phase = isWhite ? 2 * Math.PI * random() : at;
    samples[2 * at] = offset + size * Math.cos(phase);
    samples[2 * at + 1] = size * Math.sin(phase);
  }
  const spans = [];
  const read = (span) => {
    spans.push({ ...span, samples: span.samples.slice() });
    return [];
  };
  new SpanFinder(cellsPerSecond * CELL, { least: silence * CELL, most: silence * CELL }, read).push(samples);
  return spans;
}
const level = (count, power) => times(count, [power]);

test("what is 30 dB below a packet does not keep it open", () => {
  expect(spansIn([...level(20, 1), ...level(5, 1e5), ...level(20, 10)])).toHaveLength(1);
});

test("a steady carrier is the background only once something is clearly louder", () => {
  const around = (power) => [...level(20, 1), ...level(5, power), ...level(20, 1)];
  expect(spansIn(around(2), { isWhite: false })).toHaveLength(0);
  expect(spansIn(around(9), { isWhite: false })).toHaveLength(1);
  expect(spansIn(around(2))).toHaveLength(1);
});

test("noise that rises and stays is no span", () => {
  expect(spansIn([...level(20, 1), ...level(120, 9)])).toEqual([]);
});

test("a long signal that looks like noise is kept whole", () => {
  const [{ samples }] = spansIn([...level(20, 1), ...level(120, 9), ...level(20, 1)]);
  expect(samples.length / 2).toBeGreaterThanOrEqual(120 * CELL);
});

test("the edges of pulses are not taken for noise", () => {
  const [{ noise }] = spansIn([...level(20, 1), ...times(40, [50, 1.3, 1, 1, 1.3]), 50, ...level(12, 1)]);
  expect(noise).toBeCloseTo(1, 1);
});

test("a span has the cell before it and some background after it, without their DC offset", () => {
  const [{ start, tail, samples }] = spansIn([...level(20, 1), ...level(5, 50), ...level(20, 1)], { offset: 3 });
  expect([start, tail]).toEqual([19 * CELL, 8 * CELL]);
  expect(Math.hypot(samples[0], samples[1])).toBeCloseTo(1, 0);
});

test("a change of level is another sender only after a pause of 5 ms", () => {
  const after = (pause) => [...level(20, 1), ...level(5, 500), ...level(pause, 1), ...level(5, 50), ...level(20, 1)];
  expect([4, 5].map((pause) => spansIn(after(pause), { cellsPerSecond: 1000 }).length)).toEqual([1, 2]);
});

test("a span ends after no fewer than four quiet cells, which leave it some background", () => {
  expect(spansIn([...level(20, 1), 50, ...level(20, 1)], { silence: 1 })).toMatchObject([{ tail: 2 * CELL }]);
});

test("a span that fills the memory is cut in its longest pause", () => {
  const pulses = (count) => times(count / 2, [50, 1]);
  const [, { samples }] = spansIn([
    ...level(20, 1),
    50,
    ...level(200, 1),
    ...pulses(900),
    ...level(5, 1),
    ...pulses(200),
  ]);
  expect(samples.length / 2 / CELL).toBeCloseTo(905, -1);
});

test("noise is searched for a packet only until it has filled the memory once", () => {
  expect(spansIn(level(2100, 1))).toHaveLength(1);
});

test.for([
  [1000, 2 ** 18],
  [256e3, 8 * 256e3],
  [2.4e6, 2 ** 22],
])("at a rate of %d, %d samples are held", ([rate, samples]) => {
  expect(new SpanFinder(rate, { least: 1, most: 1 }, () => []).memory.capacity).toBe(samples);
});
