import { expect, test } from "vitest";
import { times } from "../senders.fixture.js";
import { rhythmOf } from "./rhythm.js";

/** Widths are in units of 10 values. */
function unitOf(widths) {
  let place = 0;
  return rhythmOf(Float64Array.from([0, ...widths], (width) => (place += 10 * width)));
}
const DATA = [1, 1, 2, 1, 1, 3, 1, 2];

test.for([
  ["data keeps to a beat", times(5, DATA), 10],
  ["stretched pulses keep to it", times(5, DATA).map((width, at) => width + (at % 2 ? 0.3 : -0.3)), 10],
  ["pauses need not keep to it", times(5, [...DATA, 7.5, 9.5, 8.5, 6.5]), 10],
  ["a tone is no rhythm", times(40, [1]), undefined],
  ["a few runs are no rhythm", [...DATA, 1, 1, 2, 1, ...times(8, [9])], undefined],
  ["runs that are often off the beat are no rhythm", times(5, [...DATA, 1.5, 2.5, 1.6, 2.4]), undefined],
])("%s", ([, widths, unit]) => {
  expect(unitOf(widths)).toBe(unit);
});
