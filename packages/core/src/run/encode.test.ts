import { describe, expect, test } from "vitest";
import { bothWays, encodeError, hex } from "../../test/harness.js";
import * as core from "../index.js";
import { pattern } from "../pattern/index.js";

const { align, alt, array, constant, cut, dispatch, encode, f32be, f64be, grapheme, many, map, not, optional } = core;
const { parse, peek, preceded, ref, refine, rest, seq, sized, skip, struct, tag, take, terminated, u8, u16be } = core;

describe("a value that would read back as another is refused, with its path", () => {
  test.each([
    ["an earlier branch", alt(u8, u16be), 300, u8, 0],
    ["an earlier branch that commits", alt(preceded(tag([1]), cut(tag("a"))), u16be), 0x100, u8, 0],
    ["optional", optional(u8), undefined, u8, 1],
    ["optional, dropped", terminated(u8, optional(tag(" "))), 1, u8, 32],
    ["many", many(constant(u8, 1)), [1], u8, 1],
    ["sepBy", core.sepBy(u8, tag(",")), [1], u16be, 0x2c00],
    ["takeUntil", core.takeUntil(0), hex("01"), rest, hex("02 00")],
    ["takeWhile", core.takeWhile((byte) => byte < 5), hex("01"), u8, 2],
    ["peek", peek(u8), 1, u8, 2],
    ["not", not(tag("!")), undefined, u8, 33],
    ["grapheme", grapheme, "e", grapheme, "\u0301"],
  ])("%s", (_, first, a, second, b) => {
    const pair = struct({ a: first, b: second });
    expect(encodeError(pair, { a, b })).toMatchObject({ kind: "mismatch", path: ["a"] });
    const nested = array(sized(core.uleb128, alt(seq(take(200), pair), u8)), u8);
    expect(encodeError(nested, [[new Uint8Array(200), { a, b }]]).path).toEqual([0, 1, "a"]);
  });

  test("a selector that peeks", () => {
    const peeked = dispatch(peek(u8), { 1: u16be, 2: core.u16le });
    bothWays(peeked, "01 03", { tag: 1, value: 0x103 });
    expect(encodeError(peeked, { tag: 1, value: 0x203 }).path).toEqual(["tag"]);
  });

  test("a grapheme that starts inside a byte", () => {
    expect(encodeError(pattern("<<_:4, a/grapheme, b/utf8, _:4>>"), { a: "e", b: 0x301 }).path).toEqual(["a"]);
  });

  test("an earlier branch, once there is a jump table", () => {
    const choice = array(alt(tag("a"), tag("b"), u8), rest);
    const good = Array.from({ length: 100 }, (_, index) => ["b", 7][index % 2]);
    expect(parse(choice, encode(choice, good))).toEqual(good);
    expect(encodeError(choice, [...good, 98]).path).toEqual([100]);
  });
});

test("neighbours that stay apart are written", () => {
  bothWays(seq(sized(u8, many(u8)), u8), "01 05 06", [[5], 6]);
  bothWays(seq(many(u8, { max: 1 }), u8), "05 06", [[5], 6]);
  bothWays(struct({ n: u8, a: optional(take(ref("n"))), b: u8 }), "02 06", { n: 2, a: undefined, b: 6 });
  // The first branch cannot encode, and reads the same value.
  bothWays(alt(map(u8, Number), u8), "05", 5);
});

test("with an offset, the bytes that follow are another call's", () => {
  const ahead = terminated(u8, peek(tag("!")));
  expect(encodeError(ahead, 1).kind).toBe("mismatch");
  expect(encode(ahead, 1, { offset: 9 })).toEqual(hex("01"));
  expect(encodeError(alt(u8, u16be), 300, { offset: 9 }).kind).toBe("mismatch");
  expect(() => encode(u8, 1, { offset: Infinity })).toThrow("offset must be a whole number");
});

test("a length prefix may be a choice, or have padding", () => {
  const der = alt(
    refine(u8, (size) => size < 128),
    preceded(tag([0x81]), u8),
  );
  bothWays(sized(der, rest), `81 80 ${"00".repeat(128)}`, new Uint8Array(128));
  bothWays(sized(terminated(u8, align(4)), rest), "02 00 00 00 01 02", hex("01 02"));
});

test("optional padding is written", () => {
  bothWays(array(terminated(take(u8), optional(align(2))), rest), "02 01 02 00 01 03", [hex("01 02"), hex("03")]);
});

test("a choice passes over an inverse that ignores its value, and a float that would round", () => {
  const marker = (byte, value) =>
    map(
      constant(u8, byte),
      () => value,
      () => byte,
    );
  const flags = [marker(0xc0, null), marker(0xc2, false), marker(0xc3, true), marker(0, 0), marker(1, { kind: "a" })];
  const packed = alt(...flags, marker(2, { kind: "b" }), preceded(tag([0xca]), f32be), preceded(tag([0xcb]), f64be));
  bothWays(packed, "c3", true);
  bothWays(packed, "02", { kind: "b" });
  bothWays(packed, "ca 3f 00 00 00", 0.5);
  bothWays(packed, "cb 3f b9 99 99 99 99 99 9a", 0.1);
  expect(encodeError(packed, "text").kind).toBe("mismatch");

  const tenths = map(
    u8,
    (n) => n / 10,
    (n) => Math.round(n * 10),
  );
  expect(encodeError(alt(tenths, tag("x")), "4").kind).toBe("mismatch");
  expect(encode(alt(tenths, core.utf8(rest)), 0.44)).toEqual(hex("04"));
  expect(encode(alt(tag("x"), f32be), 0.1)).toEqual(hex("3d cc cc cd"));
});

test("a choice does not lose a value in a branch that has none", () => {
  for (const none of [core.eof, preceded(tag("-"), skip(1)), preceded(tag("-"), align(2)), not(u8)]) {
    bothWays(alt(none, u8), "07", 7);
  }
  bothWays(alt(pattern("<<1, _:8, _:16/float, _/utf8>>"), u8), "01 00 00 00 00", {});
  bothWays(alt(preceded(tag([1]), core.u64be), preceded(tag([2]), u8)), "02 05", 5);
});

test("a length of -0 is 0", () => {
  bothWays(struct({ n: u8, body: take(ref("n", (n) => -n)) }), "00", { n: 0, body: hex("") });
});

test("an output too large to hold is a limit", () => {
  expect(encodeError(skip(2 ** 50), undefined).kind).toBe("limit");
});
