import { describe, expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import {
  align,
  alt,
  array,
  encode,
  many,
  map,
  optional,
  parse,
  preceded,
  refine,
  repeatUntil,
  rest,
  safeParse,
  sepBy,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  terminated,
  u8,
  u16be,
  u32be,
  uleb128,
} from "../index.js";

test("seq, preceded and terminated", () => {
  bothWays(seq(u8, u16be), "01 0002", [1, 2]);
  bothWays(seq(), "", []);
  bothWays(preceded(seq(tag("<"), skip(1)), terminated(u8, tag(">"))), "3c 00 07 3e", 7);
  expect(encodeError(seq(u8, u8), [1]).expected).toBe("an array of 2");
  expect(encodeError(preceded(u8, u8), 1)).toMatchObject({
    kind: "one-way",
    message: expect.stringMatching(/dropped u8/),
  });
});

describe("array", () => {
  test("has any length", () => {
    bothWays(array(u16be, 2), "0001 0002", [1, 2]);
    bothWays(array(array(u8, u8), u8), "02 00 0107", [[], [7]]);
    bothWays(array(u16be, rest), "0001 0002", [1, 2]);
    expect(error(array(u16be, rest), "0001 00")).toMatchObject({ kind: "truncated", path: [1] });
    expect(encodeError(array(u8, 2), [1, 2, 3]).expected).toBe("a length of 2");
  });

  test("with a count past the input finds the missing item without reading the others", () => {
    let calls = 0;
    const input = new Uint8Array(1 << 20).fill(255);
    const { error } = safeParse(
      array(
        map(u16be, () => calls++),
        u32be,
      ),
      input,
    );
    expect([error.kind, error.path, calls]).toEqual(["truncated", [(1 << 19) - 2], 0]);
  });

  test("limits items that use no bytes, however they nest", () => {
    expect(() => parse(array(take(0), u32be), hex("ffffffff"))).toThrow(/maxEmptyItems/);
    expect(() => parse(array(array(array(seq(), 60000), 60000), 60000), "")).toThrow(/maxEmptyItems/);
    expect(error(array(optional(tag("x")), 20), "", { maxEmptyItems: 10 }).kind).toBe("limit");
    expect(parse(array(seq(), 70000), "", { maxEmptyItems: 70000 })).toHaveLength(70000);
    expect(parse(array(terminated(array(seq(), 1), u8), rest), new Uint8Array(70000))).toHaveLength(70000);
  });
});

test("many stops before the first item that does not match", () => {
  bothWays(seq(many(tag("ab")), rest), "6162 6162 6163", [["ab", "ab"], hex("6163")]);
  bothWays(seq(many(u8, { max: 2 }), rest), "010203", [[1, 2], hex("03")]);
  expect(error(many(u8, { min: 2 }), "01")).toMatchObject({ kind: "truncated", path: [1] });
  expect(encodeError(many(u8, { max: 1 }), [1, 2]).expected).toBe("at most 1 item");
});

test("sepBy leaves a separator that no item follows", () => {
  const digit = refine(u8, (byte) => byte < 10);
  bothWays(sepBy(digit, tag(",")), "01 2c 02", [1, 2]);
  bothWays(sepBy(digit, tag(",")), "", []);
  bothWays(seq(sepBy(digit, tag(",")), rest), "01 2c", [[1], hex("2c")]);
  bothWays(sepBy(optional(digit), tag(",")), "2c 02", [undefined, 2]);
});

test("repeatUntil keeps the last item", () => {
  const parser = repeatUntil(u8, (byte) => byte === 0);
  bothWays(parser, "01 02 00", [1, 2, 0]);
  expect(error(parser, "01 02").kind).toBe("truncated");
  for (const items of [[], [1], [0, 1, 0]]) expect(encodeError(parser, items).kind).toBe("mismatch");
});

test("a loop that does not advance is an error that no choice hides", () => {
  const empty = optional(tag("x"));
  for (const loop of [many(empty), sepBy(empty, empty), array(empty, rest), repeatUntil(empty, () => false)]) {
    expect(error(alt(loop, rest), "78 79").kind).toBe("limit");
  }
  expect(encodeError(many(empty), ["x", undefined]).path).toEqual([1]);
});

describe("sized", () => {
  test("bounds what is inside", () => {
    bothWays(seq(sized(u8, many(u8)), u8), "02 0102 03", [[1, 2], 3]);
    expect(error(seq(sized(1, u16be), u8), "01 02").message).toMatch(/the sized region ends after 1/);
    expect(error(sized(2, u8), "01 02")).toMatchObject({ kind: "trailing", offset: 1 });
  });

  test("lets a short branch backtrack at the region's end", () => {
    expect(value(seq(sized(1, alt(u16be, u8)), u8), "01 02")).toEqual([1, 2]);
  });

  test("is truncated before anything inside can fail", () => {
    for (const inner of [tag("AB"), seq(tag("A"), skip(rest))]) {
      expect(error(sized(u8, inner), "05 58 59")).toMatchObject({ kind: "truncated", offset: 1 });
    }
  });

  test("writes a prefix of any size, even when padding depends on it", () => {
    bothWays(sized(uleb128, sized(uleb128, rest)), `ca01 c801 ${"07".repeat(200)}`, new Uint8Array(200).fill(7));
    const padded = sized(uleb128, struct({ body: take(200), pad: align(8), last: u8 }));
    const record = { body: new Uint8Array(200).fill(1), last: 9 };
    expect(parse(padded, encode(padded, record))).toEqual(record);
    expect(encodeError(sized(2, u8), 1).message).toBe("expected a length of 2, found 1");
  });
});
