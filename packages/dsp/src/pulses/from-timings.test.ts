import { expect, test } from "vitest";
import { fromTimings } from "./from-timings.js";

const BITS = "110100100001111010110001011100101001";
const pwm = [...BITS].flatMap((bit) => (bit === "1" ? [300, 900] : [900, 300]));
/** The row, with this gap after its last pulse. */
const then = (gap) => [...pwm.slice(0, -1), gap];
const read = (widths, settings = {}, modulation = "ook") =>
  fromTimings({ modulation, start: 1000, widths }, 1e6, settings).map(({ trains, fit }) => [
    trains[0].start,
    fit?.rows(),
  ]);

test("timings are parted at silences, and keep their places", () => {
  const length = then(0).reduce((sum, width) => sum + width);
  expect(read([0, 500, ...then(9000), ...then(200_000), ...then(70)])).toEqual([
    [1500, [BITS, BITS]],
    [1500 + 2 * length + 209_000, [BITS]],
  ]);
  expect(read([...then(9000), ...pwm], { reset: 8000 })).toHaveLength(2);
});

test("a width of 0 joins its neighbours", () => {
  expect(read([100, 0, 200, ...pwm.slice(1)])).toEqual([[1000, [BITS]]]);
});

test("too few pulses, or those of another modulation, are no packet", () => {
  for (const widths of [[], [0], [0, 5], [300, 900, 300]]) expect(read(widths)).toEqual([]);
  expect(read(pwm, { modulation: "ook" }, "fsk")).toEqual([]);
});

test.for([
  ["a slow sender's long gaps allow a longer pause, of up to 100 ms", [15_000, 80_000, 110_000], {}, 2],
  ["a gap that does not end a row does not end a packet", [110_000], { gap: 120_000 }, 1],
  ["nor does a long symbol", [110_000], { long: 100_000 }, 1],
])("%s", ([, gaps, settings, count]) => {
  expect(read([...gaps.flatMap(then), ...pwm], settings)).toHaveLength(count);
});
