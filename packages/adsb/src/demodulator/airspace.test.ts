import { expect, test } from "vitest";
import { Arrivals } from "./addresses.js";
import { Airspace } from "./airspace.js";

const FAINT = 5;

test.for([
  ["four faint frames", [0, 0.01, 0.02, 0.03]],
  ["two faint frames that are half a second apart", [0, 0.4, 0.5]],
  ["a faint frame and another within a minute", [0, 61, 62]],
])("it takes %s to believe in an aircraft", ([, times]) => {
  const airspace = new Airspace({});
  const beliefs = times.map((now) => airspace.believes(1, now, FAINT, false));
  expect(beliefs.indexOf(true)).toBe(times.length - 1);
});

test("an address is trusted for a minute, and in a second pass known for a minute before", () => {
  const learnt = new Arrivals();
  const first = new Airspace({ learnt });
  first.trust(1, 100);
  expect([160, 161].map((now) => first.trusts(1, now))).toEqual([true, false]);
  const second = new Airspace({ foreseen: learnt });
  expect([39, 40].map((now) => [second.knows(1, now), second.trusts(1, now)])).toEqual([
    [false, false],
    [true, false],
  ]);
});

test("the addresses that are held have a bound", () => {
  const airspace = new Airspace({});
  for (let address = 1; address < 10_000; address++) airspace.trust(address, 0);
  expect(airspace.size).toBe(4096);
});
