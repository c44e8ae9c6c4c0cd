import { expect, test } from "vitest";
import { bothWays, encodeError, error, value } from "../../test/harness.js";
import { GrammarError, paddedText } from "../index.js";

const spaced = paddedText(4, { fill: 0x20, encoding: "latin1" });

test.each([
  [paddedText(4), "c3 a9 00 00", "é"],
  [paddedText(4), "61 62 63 64", "abcd"],
  [paddedText(4), "00 00 00 00", ""],
  [spaced, "20 e9 00 20", " é\0"],
  [spaced, "20 20 20 20", ""],
])("case %#", bothWays);

test("what follows a NUL is passed over", () => expect(value(paddedText(4), "61 00 ff 62")).toBe("a"));

test("bad text is a mismatch, unless lossy", () => {
  expect(error(paddedText(3), "61 c3 00")).toMatchObject({ kind: "mismatch", offset: 1 });
  expect(value(paddedText(3, { lossy: true }), "61 c3 00")).toBe("a\ufffd");
  expect(error(paddedText(3), "61 00").kind).toBe("truncated");
});

test.each([
  [paddedText(4), "abcé"],
  [paddedText(4), "a\0b"],
  [spaced, "a "],
  [spaced, "€"],
])("text that would not come back does not encode: %#", (parser, text) => {
  expect(encodeError(parser, text).expected).toContain("padded to 4 bytes");
});

test.each([{ encoding: "toString" }, { fill: 0x80 }, { encoding: "ascii", lossy: true }])("refuses %j", (options) => {
  expect(() => paddedText(4, options)).toThrow(GrammarError);
});
