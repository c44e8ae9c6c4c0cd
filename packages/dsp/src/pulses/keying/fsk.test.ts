import { expect, test } from "vitest";
import { randomOf } from "../devices.fixture.js";
import { Memory } from "../search/memory.js";
import { times } from "../senders.fixture.js";
import { readTones } from "./fsk.js";

const memory = new Memory(2 ** 14);

/** Reads tones of `each` samples, in radians a sample. `levels` are the widths in which the carrier is on and off. */
function trainsOf(tones, { step = 1, each = 40, levels = [each * tones.length] } = {}) {
  const random = randomOf(1);
  const samples = memory.samples.subarray(0, 2 * each * tones.length);
  for (let at = 0, phase = 0; 2 * at < samples.length; at++) {
    phase += tones[Math.floor(at / each)] + 0.01 * (random() - 0.5);
    samples.set([Math.cos(phase), Math.sin(phase)], 2 * at);
  }
  const envelope = { low: 0.5, high: 1, runs: { start: 0, startsHigh: true, widths: Float64Array.from(levels) } };
  return readTones(envelope, { start: 0, step, samples, tail: 0 }, memory)?.trains ?? [];
}

test("a pulse that starts and ends off its frequency is not FSK", () => {
  expect(trainsOf([0.5, 0, 0, 0, 0.5])).toEqual([]);
  expect(trainsOf([0.5, 0, 0, 0.5, 0])).toHaveLength(1);
});

test("a burst that has no room for a packet is not read", () => {
  expect(trainsOf(times(4, [0.5, 0]), { each: 6, levels: [48] })).toEqual([]);
});

test("a brief dip in the level does not end a burst", () => {
  expect(trainsOf(times(10, [0.5, 0]), { levels: [399, 2, 399] })).toHaveLength(1);
});

test.for([
  ["far apart", [2, -2], 1],
  ["close, and on each side of the band's edge", [-3, 3], 1],
  ["on each side of a narrowed channel's edge", [-2, 2], 2],
])("the higher tone is the pulse when the tones are %s", ([, tones, step]) => {
  expect(trainsOf(times(10, tones), { step })).toMatchObject([{ startsHigh: true }]);
});
