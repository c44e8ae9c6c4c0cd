import fc from "fast-check";
import { expect, test } from "vitest";
import { Timeline } from "./timeline.js";

test("two timelines that shared a stream merge into the sums of its columns", () => {
  const entry = fc.tuple(fc.nat(200_000), fc.nat(100), fc.boolean());
  fc.assert(
    fc.property(fc.array(entry, { minLength: 1 }), (entries) => {
      const [a, b] = [new Timeline(1, "sum"), new Timeline(1, "sum")];
      for (const [unit, value, first] of entries) (first ? a : b).add(unit, Float32Array.of(value));
      a.addAll(b);
      const expected = [];
      for (const [unit, value] of entries) {
        const column = Math.floor(unit / a.unitsPerColumn);
        expected[column] = (expected[column] ?? 0) + value;
      }
      expect([...a.values.subarray(0, a.count)]).toEqual(Array.from(expected, (sum) => sum ?? 0));
    }),
    { numRuns: 30 },
  );
});
