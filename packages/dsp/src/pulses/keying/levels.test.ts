import { expect, test } from "vitest";
import { randomOf } from "../devices.fixture.js";
import { Memory } from "../search/memory.js";
import { levelsOf } from "./levels.js";

const memory = new Memory(2 ** 16);

function levelsIn(count, level, tail = 0) {
  const random = randomOf(1);
  for (let at = 0; at < count; at++) memory.trace[at] = level(at) + 0.1 * (random() - 0.5);
  return levelsOf(memory, count, tail);
}
const near = (low, high) => ({ low: expect.closeTo(low, 1), high: expect.closeTo(high, 1) });

test("a level that is rare is found", () => {
  expect(levelsIn(5000, (at) => (at < 200 ? 1 : 0))).toMatchObject(near(0, 1));
});

test("loud clicks are not taken for a level", () => {
  expect(levelsIn(5000, (at) => (at < 150 ? 5 + at / 10 : at % 2))).toMatchObject(near(0, 1));
});

test("a handful of values is no level", () => {
  expect(levelsIn(500, (at) => (at < 4 ? 9 : 0)).high).toBeLessThan(1);
});

test("the background after a long carrier is found, however brief", () => {
  expect(levelsIn(50_000, (at) => (at < 49_900 ? 1 : 0), 100)).toMatchObject(near(0, 1));
});
