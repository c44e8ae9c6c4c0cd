import { expect, test } from "vitest";
import { Memory } from "../search/memory.js";
import { Narrower } from "./narrow.js";

const COUNT = 4096;
const memory = new Memory(COUNT);

/** Each tone is an amplitude, a frequency in radians a sample, and the sample at which it stops. */
function narrowerOf(tones, { tail = 0, noise = 0.1 } = {}) {
  const { samples } = memory;
  samples.fill(0);
  for (const [size, turn, end = COUNT] of tones) {
    for (let at = 0; at < end; at++) {
      samples[2 * at] += size * Math.cos(turn * at);
      samples[2 * at + 1] += size * Math.sin(turn * at);
    }
  }
  return new Narrower({ start: 0, samples, tail, noise, peak: 1 }, memory);
}

function safeStep(...given) {
  const narrower = narrowerOf(...given);
  narrower.narrowSafely();
  return narrower.channels.at(-1).step;
}

test("a signal is narrowed only as far as the noise calls for", () => {
  expect([1e-3, 8e-3].map((noise) => safeStep([[1, 0.5]], { noise }))).toEqual([1, 4]);
});

test("tones that averaging would weaken are narrowed only on demand, and those that it would cancel never", () => {
  const apart = (turn) => [turn, -turn].map((each) => [1, each]);
  expect(safeStep(apart(0.8))).toBe(1);
  expect(narrowerOf(apart(0.8)).narrow()).toBeDefined();
  expect(narrowerOf(apart(1.4)).narrow()).toBeUndefined();
});

test("the channel follows the signal, and not a carrier that is in the background too", () => {
  const tones = [
    [1, 1, COUNT - 1024],
    [2, 1 - Math.PI],
  ];
  const { samples } = narrowerOf(tones, { tail: 1024 }).narrow();
  expect(Math.hypot(samples[0], samples[1])).toBeCloseTo(1, 1);
});

test("narrowing stops while there are still enough samples to read", () => {
  const narrower = narrowerOf([[1, 0.5]]);
  while (narrower.narrow());
  expect(narrower.channels.at(-1).samples).toHaveLength(2 * 256);
});
