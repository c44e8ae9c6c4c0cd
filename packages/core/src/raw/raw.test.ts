import { describe, expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import { FAULT, Feed } from "../feed/index.js";
import {
  align,
  array,
  ascii,
  encode,
  eof,
  f32be,
  GrammarError,
  i8,
  many,
  map,
  parse,
  ref,
  rest,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  takeUntil,
  takeWhile,
  terminated,
  typedArray,
  u8,
  u16be,
  u32be,
  u64be,
  uleb128,
  utf8,
} from "../index.js";

const withLength = {
  take,
  skip,
  utf8,
  ascii,
  array: (length) => array(u8, length),
  typedArray: (length) => typedArray(u8, length),
  sized: (length) => sized(length, rest),
};

describe.each(Object.entries(withLength))("the length of %s", (_, make) => {
  test("past the input is truncated", () => {
    expect(error(make(u8), "05 01 02").kind).toBe("truncated");
    expect(error(make(5), "01 02").kind).toBe("truncated");
    expect(error(struct({ n: u8, body: make(ref("n")) }), "05 01 02").kind).toBe("truncated");
  });

  test("allocates nothing when it is huge", () => {
    for (const [prefix, input] of [
      [u32be, "ffffffff 01"],
      [u64be, "ffffffffffffffff 01"],
    ]) {
      expect(() => parse(make(prefix), hex(input))).toThrow(/the input ends/);
    }
  });

  test("is an error when negative, fractional or not a number", () => {
    expect(error(make(i8), "ff 01 02")).toMatchObject({ kind: "mismatch", offset: 0 });
    expect(error(make(f32be), "3fc00000 01 02").message).toMatch(/whole number.*found 1.5/);
    expect(error(make(f32be), "7fc00000").kind).toBe("mismatch");
    expect(error(make(map(u8, () => "1")), "01 01").kind).toBe("mismatch");
    expect(error(struct({ n: u8, body: make(ref("n", (n) => n - 4)) }), "01 01").path).toEqual(["body"]);
    for (const length of [-1, 0.5, NaN, Infinity, "2", undefined]) expect(() => make(length)).toThrow(GrammarError);
  });
});

describe("take", () => {
  test("reads and writes every kind of length", () => {
    bothWays(take(2), "0102", hex("0102"));
    bothWays(take(0), "", hex(""));
    bothWays(take(u16be), "0002 0102", hex("0102"));
    bothWays(take(u64be), "0000000000000001 07", hex("07"));
    bothWays(take(uleb128), `8001${"00".repeat(128)}`, new Uint8Array(128));
    bothWays(take(rest), "010203", hex("010203"));
    bothWays(struct({ n: u8, body: take(ref("n", (n) => 2 * n)) }), "01 0708", { n: 1, body: hex("0708") });
  });

  test("gives a view, not a copy", () => {
    const input = hex("00 02 07 08").subarray(1);
    const body = parse(take(u8), input);
    input[1] = 9;
    expect(body).toEqual(hex("0908"));
  });

  test("never cuts or pads a value", () => {
    expect(encodeError(take(2), hex("010203")).message).toBe("expected a length of 2, found 3");
    expect(encodeError(take(u8), new Uint8Array(256)).message).toMatch(
      /length that is an integer from 0 to 255, found 256/,
    );
    expect(encodeError(take(2), [1, 2]).expected).toBe("a Uint8Array");
  });

  test("refuses to write bytes that rest would swallow", () => {
    expect(encodeError(seq(rest, u8), [hex("01"), 2]).message).toMatch(/nothing after rest/);
    expect(encodeError(seq(eof, u8), [undefined, 2]).message).toMatch(/nothing after rest or eof/);
    bothWays(seq(sized(u8, rest), u8), "01 07 02", [hex("07"), 2]);
  });
});

describe("tag", () => {
  test("gives its text, or a view of its bytes", () => {
    bothWays(tag("é!"), "c3a921", "é!");
    bothWays(tag([0, 255]), "00ff", hex("00ff"));
    bothWays(tag("x".repeat(40)), "78".repeat(40), "x".repeat(40));
    expect(error(tag("x".repeat(40)), `${"78".repeat(39)}79`).kind).toBe("mismatch");
  });

  test("fails as soon as a byte differs, and reports its start", () => {
    expect(error(seq(u8, tag("ABCD")), "00 41 58")).toMatchObject({ kind: "mismatch", offset: 1, expected: '"ABCD"' });
    expect(error(seq(u8, tag("ABCD")), "00 41 42")).toMatchObject({ kind: "truncated", offset: 1 });
    const feed = new Feed();
    feed.push(hex("41 58"));
    expect(feed.read(tag("ABCD"))).toBe(FAULT);
  });

  test("keeps its own copy of the bytes", () => {
    const bytes = Buffer.from([1]);
    const one = tag(bytes);
    bytes[0] = 2;
    expect(value(one, "01")).toEqual(hex("01"));
  });

  test("refuses what is not bytes, and another value when encoding", () => {
    for (const literal of [[256], [-1], [1.5], "\ud800", 7]) expect(() => tag(literal)).toThrow(GrammarError);
    expect(encodeError(tag("A"), "B").message).toBe('expected "A", found "B"');
    expect(encodeError(tag([1]), undefined).kind).toBe("mismatch");
  });
});

test("skip and align have no field, and write zeros", () => {
  bothWays(struct({ a: u8, gap: skip(2), b: u8, pad: align(8), end: eof }), "01 0000 02 00000000", { a: 1, b: 2 });
  bothWays(struct({ n: u8, gap: skip(ref("n")) }), "02 0000", { n: 2 });
  bothWays(seq(align(4), u8), "07", [undefined, 7]);
  expect(value(seq(u8, skip(rest)), "01 02 03")).toEqual([1, undefined]);
  expect(error(seq(u8, align(4)), "01 00").message).toMatch(/needed 3 bytes of padding/);
  expect(encode(seq(align(4), u8), [undefined, 7], { offset: 3 })).toEqual(hex("00 07"));
});

test("eof matches at the end of the input or of a region", () => {
  expect(error(seq(u8, eof), "01 02")).toMatchObject({ kind: "mismatch", offset: 1 });
  expect(value(seq(sized(1, terminated(u8, eof)), u8), "01 02")).toEqual([1, 2]);
});

test("takeWhile keeps to its range", () => {
  const small = (byte) => byte < 10;
  bothWays(seq(takeWhile(small), rest), "0102 ff", [hex("0102"), hex("ff")]);
  bothWays(many(takeWhile(small, { min: 1, max: 2 })), "010203", [hex("0102"), hex("03")]);
  expect(error(takeWhile(small, { min: 2 }), "01 ff").kind).toBe("mismatch");
  expect(error(takeWhile(small, { min: 2 }), "01").kind).toBe("truncated");
  expect(encodeError(takeWhile(small), hex("01ff")).expected).toBe("bytes that pass the test");
});

describe("takeUntil", () => {
  test("leaves the delimiter, wherever it is split", () => {
    bothWays(seq(takeUntil("aab"), tag("aab")), "61 61 61 62", [hex("61"), "aab"]);
    bothWays(seq(takeUntil(0), u8), `${"01".repeat(300)}00`, [new Uint8Array(300).fill(1), 0]);
    expect(error(takeUntil("\r\n"), "61 0d").kind).toBe("truncated");
  });

  test("does not look past a region", () => {
    expect(error(seq(sized(200, takeUntil(0)), u8), `${"01".repeat(200)}00`).kind).toBe("truncated");
  });

  test("refuses a value that would end early", () => {
    expect(encodeError(takeUntil(","), hex("61 2c 62")).message).toMatch(/without the delimiter/);
    expect(encodeError(takeUntil("aa"), hex("62 61")).message).toMatch(/without the delimiter/);
  });
});
