import { deflateRawSync, inflateRawSync } from "node:zlib";
import { expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import { trace } from "../debug/index.js";
import {
  align,
  alt,
  array,
  ascii,
  at,
  cstring,
  cut,
  derived,
  encode,
  GrammarError,
  lazy,
  offset,
  parse,
  ref,
  rest,
  safeParse,
  seq,
  skip,
  struct,
  tag,
  take,
  u8,
  u16be,
  when,
  within,
} from "../index.js";

const flipped = (bytes) => bytes.map((byte) => ~byte);
const flip = { decode: flipped, encode: flipped };
const zlib = {
  decode: (bytes, { maxBytes }) => inflateRawSync(bytes, { maxOutputLength: maxBytes }),
  encode: deflateRawSync,
};

test("the bytes are an origin of their own, and fields outside are in scope", () => {
  const inner = struct({ here: offset, name: at(u8, ascii(ref("n"))), _: align(2), targets: skip(rest) });
  bothWays(struct({ n: derived(u8), body: within(take(u8), inner, flip) }), "01 03 fd ff be", {
    body: { here: 0, name: "A" },
  });
});

test("a failure inside is a ParseError with the path and both offsets", () => {
  const parser = struct({ id: u8, body: within(take(u8), struct({ a: u8, b: u16be })) });
  expect(error(parser, "00 02 0102")).toMatchObject({
    kind: "truncated",
    offset: 1,
    path: ["body", "b"],
    message: "body.b: needed 2 bytes at offset 0x1, but the input ends after 1 (within the region at offset 0x1)",
  });
  expect(error(parser, "00 04 01020304").kind).toBe("trailing");
  expect(encodeError(parser, { id: 0, body: { a: 0, b: -1 } }).path).toEqual(["body", "b"]);
});

test("a choice goes on after a failure or a throw, but not after a cut", () => {
  expect(value(alt(within(rest, u8, zlib), u16be), "ffff")).toBe(0xffff);
  expect(error(within(rest, u8, zlib), "ffff").message).toContain("invalid block type");
  expect(value(alt(within(rest, tag("a")), u8), "07")).toBe(7);
  expect(error(alt(within(rest, cut(tag("a"))), u8), "07").kind).toBe("mismatch");
});

test("what decode returns is limited, and what it adds is summed over the value", () => {
  const packed = within(take(u8), rest, zlib);
  const bytes = encode(array(packed, 2), [new Uint8Array(1000), new Uint8Array(1000)]);
  expect(value(array(packed, 2), bytes, { maxDecodedBytes: 2000 })).toHaveLength(2);
  expect(error(alt(array(packed, 2), rest), bytes, { maxDecodedBytes: 1500 })).toMatchObject({
    kind: "limit",
    path: [1],
  });
  const careless = within(rest, rest, { decode: (_, { maxBytes }) => new Uint8Array(maxBytes + 1) });
  expect(error(careless, "00", { maxDecodedBytes: 5 }).expected).toBe("at most 5 decoded bytes (maxDecodedBytes)");
  expect(value(array(within(take(2), u16be, flip), rest), new Uint8Array(20), { maxDecodedBytes: 2 })).toHaveLength(10);
});

test("nesting and work are limited across regions", { tags: "full" }, () => {
  const endless = within(
    rest,
    lazy(() => endless),
  );
  expect(error(endless, "00", { maxDepth: 30 }).expected).toContain("maxDepth");
  const inner = within(
    take(u8),
    lazy(() => nest),
  );
  const nest = alt(
    seq(inner, tag("a")),
    seq(
      within(
        take(u8),
        lazy(() => nest),
      ),
      tag("b"),
    ),
    tag("x"),
  );
  let bytes = [0x78];
  for (let depth = 0; depth < 40; depth++) bytes = [bytes.length, ...bytes, 0x62];
  expect(safeParse(nest, Uint8Array.from(bytes)).error.expected).toContain("maxWorkPerByte");
});

test("a trace shows the fields inside at the region's bytes", () => {
  const [, body] = trace(seq(u8, within(take(2), struct({ a: u8, b: u8 }), flip)), hex("00 fe fd")).fields;
  expect(body.fields.map(({ key, start, end, value }) => [key, start, end, value])).toEqual([
    ["a", 1, 3, 1],
    ["b", 1, 3, 2],
  ]);
});

test("what cannot work is refused", () => {
  expect(encodeError(within(rest, u8, { decode: flipped }), 1).kind).toBe("one-way");
  expect(encodeError(within(rest, at(u8, cstring)), "a").message).toContain("skip(rest)");
  expect(() => within(rest, u8, { encode: flipped })).toThrow(GrammarError);
  expect(() => parse(within(u8, u8), "a")).toThrow(GrammarError);
  expect(() => parse(within(rest, u8, { decode: async () => {} }), "a")).toThrow("must give a Uint8Array");
});

test("a region in a field that the input leaves without a value is a mismatch", () => {
  const record = struct({ has: u8, table: when(ref("has"), take(1)), first: within(ref("table"), u8) });
  expect(value(record, "01 07").first).toBe(7);
  expect(error(record, "00").message).toBe("first: expected bytes in the field that is the region at offset 0x1");
});
