import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { hex, withCompile } from "../../test/harness.js";
import {
  ParseError,
  parse,
  parsePrefix,
  rest,
  safeParse,
  seq,
  struct,
  takeUntil,
  typedArray,
  u8,
  u16be,
  u16le,
  u32be,
  utf8,
} from "../index.js";

test("takes any view, a buffer or a string", () => {
  const { buffer } = hex("00 00 c3 a9 00 00");
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  shared.set([0xc3, 0xa9]);
  const inputs = [
    new DataView(buffer, 2, 2),
    new Int16Array(buffer, 2, 1),
    Buffer.from(buffer, 2, 2),
    buffer.slice(2, 4),
    shared,
    shared.buffer,
    runInNewContext("Uint8Array.of(0xc3, 0xa9)"),
    "é",
  ];
  for (const input of inputs) expect([parse(u16be, input), parse(utf8(rest), input)]).toEqual([0xc3a9, "é"]);
  for (const input of [[1], 1, null, undefined, {}]) expect(() => parse(u8, input)).toThrow(/expected a Uint8Array/);
});

test.each(["never", "always"])("reads a view only inside its bounds (compile: %s)", (mode) => {
  const inside = hex("01 02 03 00").subarray(0, 2);
  withCompile(mode, () => {
    for (const parser of [u32be, typedArray(u16le, 2), takeUntil(0)])
      expect(safeParse(parser, inside).error.kind).toBe("truncated");
    expect(parse(rest, inside)).toEqual(hex("0102"));
  });
});

test("parse wants the whole input; parsePrefix returns the rest", () => {
  expect(() => parse(u8, "ab")).toThrow(ParseError);
  expect(safeParse(u8, "ab").error).toMatchObject({ kind: "trailing", offset: 1, path: [] });
  expect(parsePrefix(u8, "ab")).toEqual({ ok: true, value: 97, rest: hex("62") });
  expect(parsePrefix(u16be, "a")).toMatchObject({ ok: false, error: { kind: "truncated" } });
});

test("a limit must be a whole number", () => {
  for (const maxDepth of [-1, 0.5, NaN, "9"]) expect(() => parse(u8, "a", { maxDepth })).toThrow(RangeError);
});

test("a parser can be inspected and cannot be changed", () => {
  const fields = { a: u8, b: seq(u16be) };
  const parser = struct(fields);
  fields.a = u32be;
  expect([parser.kind, parser.minSize, parser.children.map((child) => child.kind)]).toEqual([
    "struct",
    3,
    ["u8", "seq"],
  ]);
  expect(Object.isFrozen(parser)).toBe(true);
});
