import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";
import { tableFile, tableSource } from "../../scripts/grapheme-table.js";
import { bothWays, chunkedOutcome, encodeError, error, hex, run, value } from "../../test/harness.js";
import { Feed, MORE } from "../feed/index.js";
import { array, grapheme, many, parse, rest, seq, sized } from "../index.js";

const utf8 = (text) => new TextEncoder().encode(text);
const clusters = array(grapheme, rest);

test("the checked-in table is the one that the script writes", async () => {
  expect(readFileSync(tableFile, "utf8")).toBe(await tableSource());
});

test.skipIf(!hasSharedData)("Unicode's GraphemeBreakTest", () => {
  const lines = readFileSync(sharedData("unicode/GraphemeBreakTest.txt"), "utf8").match(/^÷.*÷(?=\s*#)/gm);
  expect(lines).toHaveLength(766);
  for (const line of lines) {
    const expected = line
      .split("÷")
      .filter(Boolean)
      .map((cluster) => String.fromCodePoint(...cluster.split("×").map((digits) => Number.parseInt(digits, 16))));
    bothWays(clusters, utf8(expected.join("")), expected);
  }
});

test.each([
  ["marks", ["e\u0301\u0323", "x"]],
  ["CR LF", ["a", "\r\n", "\n", "\r", "\u0301"]],
  ["flags", ["🇳🇿", "🇫🇷", "🇺"]],
  ["a family", ["👨‍👩‍👧‍👦", "👍🏽"]],
  ["a joiner after a letter", ["a\u200d", "👍"]],
  ["jamo", ["\u1112\u1161\u11ab", "한", "글"]],
  ["a conjunct", ["क्षि", "क"]],
  ["a prepended sign", ["\u0600\u0661", "\u0600", "\n"]],
  ["a BOM", ["\ufeff", "a"]],
  ["a long cluster", [`z${"\u0301\u{e0100}".repeat(40)}`, "\ufffd"]],
])("%s", (_, expected) => bothWays(clusters, utf8(expected.join("")), expected));

test("agrees with Intl.Segmenter on characters whose rules have not changed", () => {
  const characters = [..."a \r\n\0é\u0301\u200d\u200c\u0903\u0600\u1100\u1161\u11a8가각語🇳🇿👩🏽❤\ufe0f\u{e0062}𠀀"];
  const segmenter = new Intl.Segmenter();
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 }), (text) => {
      expect(value(clusters, utf8(text))).toEqual(Array.from(segmenter.segment(text), (part) => part.segment));
    }),
    { numRuns: 300 },
  );
});

describe("bad bytes", () => {
  test.each(["80", "c0 80", "e0 80 80", "ed a0 80", "f0 80 80 80", "f4 90 80 80", "ff", "c3 41"])("%s", (bad) => {
    expect(error(grapheme, bad)).toMatchObject({ kind: "mismatch", offset: 0 });
    expect(value(seq(grapheme, rest), `65 cc 81 ${bad}`)).toEqual(["e\u0301", hex(bad)]);
  });

  test.each(["", "cc", "e2 80", "f0 9f 91"])("a character cut short: %s", (part) => {
    expect(error(grapheme, part)).toMatchObject({ kind: "truncated", offset: 0 });
    expect(value(seq(grapheme, rest), `65 ${part}`)).toEqual(["e", hex(part)]);
  });

  test("any bytes are read one way, and as a strict decoder reads them", () => {
    const byte = fc.constantFrom(...hex("0a 41 7f 80 81 8f 90 9f a0 bf c1 c2 cc e0 e2 ed ef f0 f4 f5"));
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 8 }), (list) => {
        const bytes = Uint8Array.from(list);
        const valid = new TextDecoder().decode(bytes).split("\ufffd")[0];
        expect(run(seq(many(grapheme), rest), bytes).value[0].join("")).toBe(valid);
      }),
      { numRuns: 500 },
    );
  });
});

test("a cluster ends with its sized region", () => {
  expect(value(seq(sized(1, grapheme), grapheme), utf8("e\u0301"))).toEqual(["e", "\u0301"]);
});

test.each([
  ["0a", "\n"],
  ["00", "\0"],
  ["0d 0a", "\r\n"],
  ["e2 80 a8", "\u2028"],
  ["61 62", "a"],
  ["61 ff", "a"],
  ["0d", MORE],
  ["61", MORE],
  ["61 cc", MORE],
])("a stream that has %s so far", (digits, expected) => {
  const feed = new Feed();
  feed.push(hex(digits));
  expect(feed.read(grapheme)).toBe(expected);
});

// Starting again with each byte would take hours.
test("an endless cluster resumes where it stopped, up to maxBuffer", () => {
  const text = `a${"\u0301".repeat(300_000)}`;
  expect(chunkedOutcome(grapheme, utf8(text), [1]).value === text).toBe(true);
  expect(parse(grapheme, text) === text).toBe(true);
  expect(chunkedOutcome(grapheme, utf8(text), [7], { maxBuffer: 1000 }).error.kind).toBe("limit");
});

test.each(["", "ab", "\n\r", "\ud83d", 65])("does not encode %j", (misfit) => {
  expect(encodeError(grapheme, misfit).kind).toBe("mismatch");
});
