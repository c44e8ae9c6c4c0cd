import { describe, expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import {
  alt,
  array,
  bitfields,
  constant,
  dispatch,
  encode,
  enumeration,
  flatMap,
  GrammarError,
  label,
  lazy,
  parse,
  ref,
  refine,
  struct,
  tag,
  take,
  u8,
  u16be,
  u64le,
} from "../index.js";

test("keeps its fields in order, and names the one at fault", () => {
  const parser = struct({ z: u8, list: array(struct({ a: u16be }), 2) });
  expect(Object.keys(value(parser, "01 0002 0003"))).toEqual(["z", "list"]);
  expect(error(parser, "01 0002 00").message).toBe(
    "list[1].a: needed 2 bytes at offset 0x3, but the input ends after 1",
  );
  expect(encodeError(parser, { z: 1, list: [{ a: 1 }, {}] }).message).toBe(
    "list[1].a: expected an integer from 0 to 65535, found undefined",
  );
  bothWays(struct({}), "", {});
});

test("refuses keys that JavaScript reorders or drops, and fields that are not parsers", () => {
  expect(() => struct({ b: u8, 1: u8 })).toThrow(/integer-like key 1/);
  expect(() => struct({ __proto__: u8 })).toThrow(/__proto__/);
  expect(() => struct({ a: undefined })).toThrow(/"a" needs a parser.*lazy/);
  expect(() => struct([u8])).toThrow(GrammarError);
});

const hostile = [
  "__proto__",
  "constructor",
  "toString",
  'a"b',
  "a'b",
  "a\\",
  "a\nb",
  "a\u2028b",
  `\`\${globalThis.injected=1}\``,
  "a:(globalThis.injected=1),b",
  '"]=globalThis.injected=1;//',
  "*/",
  "",
  "class",
  "p",
  "é",
];

test.each(hostile)("the name %j stays data", (name) => {
  const own = (item) => Object.fromEntries([[name, item]]);
  const same = (parser, input, expected) => {
    const result = value(parser, input);
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(JSON.stringify(result)).toBe(JSON.stringify(expected));
    for (let call = 0; call < 400; call++) expect(`${encode(parser, result)}`).toBe(`${hex(input)}`);
  };
  same(struct({ ...own(u8), body: array(u8, ref(name)) }), "01 07", { ...own(1), body: [7] });
  same(struct(own(struct({ polluted: u8 }))), "01", own({ polluted: 1 }));
  same(bitfields(own(8)), "05", own(5));
  same(dispatch(enumeration(u8, own(1)), own(u8)), "01 02", { tag: name, value: 2 });
  expect(
    value(
      label(
        refine(tag(name), () => true, name),
        name,
      ),
      Buffer.from(name),
    ),
  ).toBe(name);
  expect(error(struct(own(u8)), "").message).not.toMatch(/[\n\u2028]/);
  expect([globalThis.injected, {}.polluted]).toEqual([undefined, undefined]);
});

describe("ref", () => {
  test("names a field of the nearest struct that has it", () => {
    const parser = struct({
      n: u8,
      m: u8,
      inner: struct({ n: u8, a: take(ref("n")), b: take(ref("m")) }),
      c: take(ref("n")),
    });
    bothWays(parser, "01 00 02 0a0b 0c", { n: 1, m: 0, inner: { n: 2, a: hex("0a0b"), b: hex("") }, c: hex("0c") });
  });

  test("leads into a field with dots, and takes a bigint", () => {
    bothWays(struct({ head: bitfields({ v: 4, n: 4 }), body: take(ref("head.n")) }), "41 07", {
      head: { v: 4, n: 1 },
      body: hex("07"),
    });
    bothWays(struct({ n: u64le, body: take(ref("n")) }), "0100000000000000 07", { n: 1n, body: hex("07") });
    bothWays(struct({ n: u64le, body: take(ref("n", (n) => n - 1)) }), "0200000000000000 07", {
      n: 2n,
      body: hex("07"),
    });
  });

  test("reaches through lazy, flatMap and a shared header", () => {
    const tree = struct({
      id: take(ref("width")),
      kids: array(
        lazy(() => tree),
        u8,
      ),
    });
    bothWays(struct({ width: u8, tree }), "01 0a 01 0b 00", {
      width: 1,
      tree: { id: hex("0a"), kids: [{ id: hex("0b"), kids: [] }] },
    });
    expect(value(struct({ n: u8, body: flatMap(u8, () => take(ref("n"))) }), "01 00 07").body).toEqual(hex("07"));
    const message = (type) => struct({ n: u8, type: constant(u8, type), body: take(ref("n")) });
    expect(value(alt(message(1), message(2)), "01 02 07")).toEqual({ n: 1, type: 2, body: hex("07") });
  });

  test("to a later field fails when the grammar is built", () => {
    expect(() => struct({ body: take(ref("n")), n: u8 })).toThrow(
      /ref\("n"\) in "body" names a field that is not read yet/,
    );
    expect(() => struct({ n: take(ref("n")) })).toThrow(GrammarError);
    expect(() => struct({ a: struct({ b: array(take(ref("n")), 1) }), n: u8 })).toThrow(GrammarError);
  });

  test("to no field fails before any input is read, even in a branch that is not taken", () => {
    const misspelt = take(ref("sise"));
    for (const body of [
      misspelt,
      alt(u8, misspelt),
      alt(
        u8,
        lazy(() => misspelt),
      ),
    ]) {
      expect(() => parse(struct({ size: u8, body }), "")).toThrow('ref("sise") names no earlier field');
      expect(() => encode(struct({ size: u8, body }), {})).toThrow(GrammarError);
    }
    expect(() => parse(struct({ a: lazy(() => take(ref("n"))), n: u8 }), "")).toThrow(/not read yet/);
  });

  test("is verified when encoding", () => {
    expect(encodeError(struct({ n: u8, body: take(ref("n")) }), { n: 3, body: hex("07") })).toMatchObject({
      path: ["body"],
      message: expect.stringMatching(/3, as the field "n" says, found 1/),
    });
  });
});
