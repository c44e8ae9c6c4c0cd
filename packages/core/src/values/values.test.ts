import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value, withCompile } from "../../test/harness.js";
import {
  alt,
  array,
  at,
  checksummed,
  constant,
  crc32,
  cstring,
  encode,
  enumeration,
  flatMap,
  GrammarError,
  label,
  lazy,
  many,
  map,
  offset,
  optional,
  parse,
  preceded,
  ref,
  refine,
  rest,
  safeParse,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  u8,
  u16be,
  u16le,
  u32be,
  u64be,
} from "../index.js";

test("map and flatMap encode only with an inverse, and say which part lacks one", () => {
  bothWays(map(u8, String, Number), "07", "7");
  const counted = (inverse) => flatMap(u8, (n) => take(n), inverse);
  bothWays(
    counted((bytes) => bytes.length),
    "01 07",
    hex("07"),
  );
  expect(encodeError(struct({ a: map(u8, String) }), { a: "7" }).message).toMatch(
    /^a: a map with no inverse is not invertible/,
  );
  expect(encodeError(array(counted(), 1), [hex("07")])).toMatchObject({ kind: "one-way", path: [0] });
});

test.each(["never", "always"])("a callback may throw, or parse something itself (compile: %s)", (mode) => {
  withCompile(mode, () => {
    const fault = new RangeError("mine");
    const thrower = map(u8, () => {
      throw fault;
    });
    expect(() => safeParse(alt(thrower, u8), "a")).toThrow(fault);
    const inner = seq(u8, offset);
    expect(
      parse(
        seq(
          map(take(1), (bytes) => parse(inner, bytes)),
          u8,
          offset,
        ),
        hex("01 02"),
      ),
    ).toEqual([[1, 1], 2, 2]);
  });
});

test("refine, constant and enumeration check both ways", () => {
  const even = refine(u16be, (n) => n % 2 === 0, "an even number");
  expect(error(seq(u8, even), "00 0003").message).toBe("[1]: expected an even number at offset 0x1, found 3");
  expect(encodeError(even, 3).expected).toBe("an even number");
  expect(
    error(
      refine(many(tag("a")), (all) => all.length > 2, "three"),
      "61 61",
    ),
  ).toMatchObject({ offset: 0, expected: "three" });

  bothWays(constant(u16le, 258), "0201", 258);
  expect(error(constant(u8, 1), "02").message).toBe("expected 1 at offset 0x0, found 2");
  expect(() => constant(u8, 256)).toThrow(GrammarError);
  expect(() => constant(u64be, 1)).toThrow(GrammarError);

  const protocol = enumeration(u8, { tcp: 6, udp: 17 });
  bothWays(many(alt(protocol, u8)), "11 06 01", ["udp", "tcp", 1]);
  expect(error(protocol, "01").expected).toBe('one of 6 ("tcp"), 17 ("udp")');
  expect(encodeError(protocol, "toString").kind).toBe("mismatch");
});

test("label words a failure at its start, and leaves one further in", () => {
  const parser = label(seq(alt(tag("A"), tag("B")), tag("!")), "a greeting");
  expect(error(parser, "58").expected).toBe("a greeting");
  expect(error(parser, "41 58").expected).toBe('"!"');
  expect(error(alt(label(tag("A"), "one"), label(tag("B"), "two")), "58").expected).toBe("one or two");
});

describe("recursion", () => {
  const nested = struct({
    inner: optional(
      preceded(
        tag("("),
        lazy(() => nested),
      ),
    ),
  });
  const opens = (depth) => new Uint8Array(depth).fill(0x28);

  test("works to 200 levels, both ways", () => {
    expect(encode(nested, value(nested, opens(200)))).toEqual(opens(200));
  });

  test("is limited, by a default that can be raised", () => {
    expect(error(nested, opens(11), { maxDepth: 10 }).kind).toBe("limit");
    // Few calls for each level, so that the stack holds them however far V8 has got with optimising.
    const lean = optional(
      preceded(
        tag("("),
        lazy(() => lean),
      ),
    );
    expect(safeParse(lean, opens(1001)).error.message).toMatch(/at most 1000 deep \(maxDepth\)/);
    expect(safeParse(lean, opens(1001), { maxDepth: 1001 }).ok).toBe(true);
  });

  test.each(["never", "always"])("never overflows the stack (compile: %s)", (mode) => {
    const left = alt(
      seq(
        lazy(() => left),
        u8,
      ),
      u8,
    );
    const chosen = flatMap(seq(), () => chosen);
    const pointer = at(
      u8,
      lazy(() => pointer),
    );
    const loop = {};
    loop.inner = loop;
    for (const limits of [undefined, { maxDepth: Infinity }]) {
      for (const [parser, input] of [
        [nested, opens(1e6)],
        [left, "a"],
        [chosen, ""],
        [pointer, "\0"],
      ]) {
        expect(withCompile(mode, () => safeParse(parser, input, limits)).error.kind).toBe("limit");
      }
      expect(() => withCompile(mode, () => encode(nested, loop, limits))).toThrow(/nesting/);
    }
  });

  test("of a very deep grammar is a limit too", () => {
    let parser = u8;
    for (let level = 0; level < 50000; level++) parser = seq(parser);
    expect(withCompile("always", () => safeParse(parser, "a")).error.kind).toBe("limit");
  });

  test("may build a fresh grammar at each level", () => {
    const tree = () =>
      array(
        lazy(() => tree()),
        u8,
      );
    expect(value(tree(), "02 00 01 00")).toEqual([[], [[]]]);
  });
});

describe("at", () => {
  test("counts from the start of the input, and comes back", () => {
    expect(value(seq(at(u8, cstring), offset, u8, skip(rest)), "02 07 6869 00")).toEqual(["hi", 1, 7, undefined]);
    expect(value(struct({ p: u8, inner: sized(0, at(ref("p"), u8)), end: skip(1) }), "01 09")).toEqual({
      p: 1,
      inner: 9,
    });
    expect(value(seq(u8, at(0, u8)), "07")).toEqual([7, 7]);
  });

  test("past the end is truncated", () => {
    expect(error(at(u8, take(0)), "09")).toMatchObject({ kind: "truncated", offset: 9 });
  });

  test("limits pointers that multiply", { tags: "full" }, () => {
    const both = alt(
      tag([255]),
      seq(
        at(
          u8,
          lazy(() => both),
        ),
        at(
          u8,
          lazy(() => both),
        ),
      ),
    );
    const bomb = Uint8Array.from({ length: 121 }, (_, index) => (index === 120 ? 255 : (index | 1) + 1));
    expect(safeParse(both, bomb).error.message).toMatch(/maxWorkPerByte/);
    expect(safeParse(both, bomb, { maxWorkPerByte: Infinity }).error.message).toMatch(/maxPointers/);
  });
});

describe("checksummed", () => {
  const parser = checksummed(take(9), u32be, crc32);

  test("checks and writes the sum", () => {
    bothWays(parser, "313233343536373839 cbf43926", hex("313233343536373839"));
    expect(error(parser, "313233343536373830 cbf43926")).toMatchObject({
      kind: "mismatch",
      offset: 9,
      expected: expect.stringMatching(/checksum 0x[0-9a-f]+$/),
    });
    bothWays(
      checksummed(u16be, take(2), (bytes) => bytes.toReversed()),
      "0102 0201",
      258,
    );
  });

  test("crc32 is gzip's", () => {
    const check = (bytes) => {
      expect(crc32(bytes)).toBe(gzipSync(bytes).subarray(-8).readUInt32LE());
    };
    fc.assert(fc.property(fc.uint8Array({ maxLength: 50, size: "max" }), check));
  });
});
