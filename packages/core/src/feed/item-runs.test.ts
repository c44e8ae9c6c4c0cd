import { deepStrictEqual } from "node:assert";
import { expect, test, vi } from "vitest";
import { chunkedOutcome, prefixOutcome, withCompile } from "../../test/harness.js";
import {
  alt,
  array,
  at,
  lazy,
  many,
  optional,
  ref,
  repeatUntil,
  rest,
  sepBy,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  u8,
  u32be,
} from "../index.js";
import { Feed, MORE } from "./index.js";
import { ItemRuns } from "./item-runs.js";

// Both choices leave failures behind that an error must report, and that compiled code does not record.
const item = seq(alt(tag("ab"), tag("a")), optional(tag("!")));
const text = "aab!a!ab".repeat(10);
const tree = alt(tag("a"), tag("b"), tag("!"), seq(tag("("), many(lazy(() => tree)), tag(")")));

test.each([
  ["a count", array(item, 40), text],
  ["a byte length", sized(u8, array(item, rest)), `P${text}`],
  ["many", many(item, { min: 3, max: 40 }), text],
  ["sepBy", sepBy(item, tag(",")), `${"a,ab!,".repeat(10)}a`],
  ["a terminator", repeatUntil(alt(item, tag(";")), (value) => value === ";"), `${text};`],
  ["a recursion", tree, `(${"a(b(!a)b)".repeat(8)})`],
  [
    "items that refer to a field",
    struct({ n: u8, rows: array(seq(take(ref("n")), item), 12) }),
    `\x02${"xyab!".repeat(12)}`,
  ],
  [
    "fields and no loop",
    struct({ n: u8, a: seq(take(ref("n")), item), b: struct({ c: item, d: seq(item, item) }), e: item }),
    "\x02xyab!a!aaba",
  ],
  ["items that skip", array(seq(skip(2), item), 12), "xyab!".repeat(12)],
  ["items that point", array(seq(at(u8, item), item), 12), "\x01ab!".repeat(12)],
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

test("a value whose items skip a long way is not held, and its error is the same however it is cut", () => {
  const parser = array(seq(item, skip(u32be)), 40);
  const bytes = new Uint8Array(40 * 5006);
  for (let start = 0; start < bytes.length; start += 5006) bytes.set([0x61, 0x62, 0, 0, 0x13, 0x88], start);
  bytes[39 * 5006] = 0x3f;
  const expected = withCompile("never", () => prefixOutcome(parser, bytes));
  expect(expected.error.path).toEqual([39, 0, 0]);
  withCompile("always", () => {
    for (const size of [1460, 20_000, 150_000]) {
      deepStrictEqual(chunkedOutcome(parser, bytes, [size], { maxBuffer: 100_000 }), expected);
    }
    const feed = new Feed();
    feed.push(bytes.subarray(0, 150_000));
    expect(feed.read(parser)).toBe(MORE);
    expect(() => feed.seek(0)).toThrow("has skipped them");
  });
});
