import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTime, parseTime } from "./time.js";

test("any time survives text to the nanosecond, and agrees with Date", () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 63n), (time) => {
      expect(parseTime(formatTime(time))).toBe(time);
      expect(Date.parse(formatTime(time))).toBe(Number(time / 1_000_000n));
    }),
  );
});

test.for([
  ["2019-11-20T16:04:29.9411768823529413Z", 1574265869_941176882n],
  ["2019-11-20T17:34:29+01:30", 1574265869_000000000n],
  ["2019-11-20 16:04:28.9999999999", 1574265869_000000000n],
  ["1969-12-31T23:59:59.5Z", -500000000n],
  ["2023-02-29T00:00:00Z", undefined],
  ["01/02/2024", undefined],
])("%s", ([text, time]) => expect(parseTime(text)).toBe(time));
