import { expect, test } from "vitest";
import { Train } from "../keying/runs.js";
import { times } from "../senders.fixture.js";
import { beatOf } from "./clock.js";
import { widthsOf } from "./widths.js";

/** The clock of these pulses and gaps, sent ten times. */
function clockFor(widths, tick) {
  const runs = { start: 0, startsHigh: true, widths: Float64Array.from(times(10, widths)) };
  const trains = [new Train("ook", runs, false, false)];
  return beatOf(trains, widthsOf(trains), tick).clock;
}

test("long runs correct a tick where there are no short ones", () => {
  expect(clockFor([416, 520, 624, 416], 100).tick).toBeCloseTo(104);
});

test("runs that lie between two counts do not pull the tick", () => {
  expect(clockFor([100, 100, 145, 145, 200, 200], 100).tick).toBeCloseTo(100);
});

test("a stretch that the shortest runs do not show is taken out", () => {
  expect(clockFor([120, 180, 220, 280], 100).ticks[0][20]).toBeCloseTo(1, 1);
});

test.for([
  ["gap", [100, 300, 200, 400, 100, 500]],
  ["pulse", [300, 100, 400, 200, 500, 100]],
])("the shortest %s may be three ticks", ([, widths]) => {
  expect(clockFor(widths).tick).toBeCloseTo(100);
});

test("runs that are cut short at the ends do not pull the tick", () => {
  const runs = { start: 0, startsHigh: true, widths: Float64Array.of(130, 100, 100, 200, 200, 100, 330) };
  const trains = [new Train("fsk", runs, true, true)];
  expect(beatOf(trains, widthsOf(trains)).clock.tick).toBeCloseTo(100);
});
