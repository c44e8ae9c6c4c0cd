import { expect, test } from "vitest";
import { Arrivals, RecentAddresses } from "./addresses.js";
import { Judge } from "./judge.js";

function guess(seconds, proof, more = {}) {
  const peak = seconds * 2e6;
  return { peak, end: peak + 240, seconds, power: 1, address: 1, proof, repairedBits: 0, mostAddresses: 9, ...more };
}

test.for([
  ["one clear frame", "parity", [0]],
  ["two clear frames with a radar's code", "short parity", [0, 0.01]],
  ["four faint frames", "weak parity", [0, 0.01, 0.02, 0.03]],
  ["two faint frames that are half a second apart", "weak parity", [0, 0.4, 0.5]],
  ["a faint frame and another within a minute", "weak parity", [0, 61, 62]],
])("it takes %s to believe in an aircraft", ([, proof, times]) => {
  const judge = new Judge();
  expect(times.map((now) => judge.accepts(guess(now, proof))).indexOf(true)).toBe(times.length - 1);
});

test("an address is trusted for a minute, and in a second pass known for a minute before", () => {
  const learnt = new Arrivals();
  const first = new Judge({ learnt });
  first.accepts(guess(100, "parity"));
  expect([160, 161].map((now) => first.accepts(guess(now, "address")))).toEqual([true, false]);
  const second = new Judge({ foreseen: learnt });
  expect([39, 40].map((now) => second.accepts(guess(now, "address")))).toEqual([false, true]);
  expect(second.accepts(guess(41, "address", { repairedBits: 1 }))).toBe(false);
});

test("the addresses that are held have a bound", () => {
  const addresses = new RecentAddresses();
  for (let address = 1; address < 10_000; address++) addresses.add(address, 0);
  expect(addresses.size).toBe(4096);
});
