import { deepStrictEqual } from "node:assert";
import { expect, test, vi } from "vitest";
import { chunkedOutcome, prefixOutcome, withCompile } from "../../test/harness.js";
import { alt, array, many, optional, repeatUntil, rest, sepBy, seq, sized, tag, u8 } from "../index.js";
import { ItemRuns } from "./item-runs.js";

// Both choices leave failures behind that an error must report, and that compiled code does not record.
const item = seq(alt(tag("ab"), tag("a")), optional(tag("!")));
const text = "aab!a!ab".repeat(10);

test.each([
  ["a count", array(item, 40), text],
  ["a byte length", sized(u8, array(item, rest)), `P${text}`],
  ["many", many(item, { min: 3, max: 40 }), text],
  ["sepBy", sepBy(item, tag(",")), `${"a,ab!,".repeat(10)}a`],
  ["a terminator", repeatUntil(alt(item, tag(";")), (value) => value === ";"), `${text};`],
])("compiled items give the interpreter's values and errors, with %s", (_, loop, input) => {
  const parser = seq(loop, tag("."));
  const good = new TextEncoder().encode(`${input}.`);
  const read = vi.spyOn(ItemRuns.prototype, "read");
  for (let at = 0; at <= good.length; at++) {
    for (const bytes of [good.subarray(0, at), good.map((byte, index) => (index === at ? 0x3f : byte))]) {
      const expected = withCompile("never", () => prefixOutcome(parser, bytes));
      for (const size of [1, 5, 32]) {
        deepStrictEqual(
          withCompile("always", () => chunkedOutcome(parser, bytes, [size])),
          expected,
        );
      }
    }
  }
  expect(read.mock.results.some(({ value }) => value)).toBe(true);
  read.mockRestore();
});
