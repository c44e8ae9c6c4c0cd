import { expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import { randomSource } from "../../test/random-grammar.js";
import { formatGrammar, trace } from "../debug/index.js";
import {
  alt,
  array,
  ascii,
  at,
  bits,
  bitwise,
  checksummed,
  constant,
  crc,
  cstring,
  derived,
  dispatch,
  encode,
  enumeration,
  expGolomb,
  flag,
  flatMap,
  GrammarError,
  lazy,
  many,
  map,
  optional,
  parse,
  preceded,
  prefixCode,
  ref,
  refine,
  rest,
  seq,
  signedBits,
  signedExpGolomb,
  struct,
  tag,
  u8,
  u16be,
  u16le,
  u24be,
  when,
} from "../index.js";
import { pattern } from "../pattern/index.js";

/** Bits in the order that they are read, as bytes. */
function packed(text, order = "msb") {
  const bytes = text
    .replaceAll(" ", "")
    .match(/.{1,8}/g)
    .map((byte) => [...byte.padEnd(8, "0")]);
  return Uint8Array.from(bytes, (byte) => Number.parseInt((order === "msb" ? byte : byte.reverse()).join(""), 2));
}

test.each(["msb", "lsb"])("integers of every width at every bit agree with a string of bits, %s first", (order) => {
  const { below, list } = randomSource(1);
  for (let width = 1; width <= 66; width++) {
    const before = below(8);
    const digits = list(width, () => below(2));
    const whole = BigInt(`0b${(order === "msb" ? digits : digits.toReversed()).join("")}`);
    const form = width > 53 ? BigInt : Number;
    const bytes = packed(`${"1".repeat(before)}${digits.join("")}1`, order);
    const around = (parser) => bitwise(seq(bits(before), parser, flag), { order });
    bothWays(around(bits(width)), bytes, [2 ** before - 1, form(whole), true]);
    bothWays(around(signedBits(width)), bytes, [2 ** before - 1, form(BigInt.asIntN(width, whole)), true]);
  }
});

test("exp-Golomb codes are those of H.264's tables 9-2 and 9-3", () => {
  const codes = packed("1 010 011 00100 00101 00110 00111 0001000");
  bothWays(bitwise(array(expGolomb, 8)), codes, [0, 1, 2, 3, 4, 5, 6, 7]);
  bothWays(bitwise(array(signedExpGolomb, 8)), codes, [0, 1, -1, 2, -2, 3, -3, 4]);
  bothWays(bitwise(expGolomb), packed("0".repeat(52) + "1".repeat(53)), 2 ** 53 - 2);
  expect(error(bitwise(expGolomb), new Uint8Array(20)).kind).toBe("mismatch");
  for (const bad of [-1, 0.5, 2 ** 53 - 1]) expect(encodeError(bitwise(expGolomb), bad).kind).toBe("mismatch");
});

test("prefix codes", () => {
  const code = prefixCode({ 0: "a", 10: "b", 110: "c" });
  for (const order of ["msb", "lsb"])
    bothWays(bitwise(array(code, 4), { order }), packed("110 0 10 110", order), ["c", "a", "b", "c"]);
  expect(error(bitwise(code), "e0").message).toBe("expected a code that is one of 0, 10, 110 at offset 0x0");
  expect(() => prefixCode({ 1: "a", 10: "b" })).toThrow('"10" starts with the code "1"');
  expect(() => prefixCode({ 2: "a" })).toThrow(GrammarError);
});

test("a Mode S frame: choices, conversions and a 24-bit CRC", () => {
  const letter = map(
    bits(6),
    (code) => String.fromCharCode(code < 32 ? code + 64 : code),
    (text) => text.charCodeAt(0) & 63,
  );
  const identity = struct({
    typeCode: refine(bits(5), (code) => code <= 4),
    category: bits(3),
    callsign: array(letter, 8),
  });
  const squitter = struct({
    capability: enumeration(bits(3), { airborne: 5 }),
    icao: bits(24),
    body: alt(identity, bits(56)),
  });
  const frame = checksummed(
    bitwise(dispatch(bits(5), { 11: bits(27), 17: squitter })),
    u24be,
    crc({ width: 24, polynomial: 0xfff409 }),
  );
  const body = { typeCode: 4, category: 0, callsign: [..."KLM1023 "] };
  bothWays(frame, "8d4840d6202cc371c32ce0576098", { tag: 17, value: { capability: "airborne", icao: 0x4840d6, body } });
  expect(value(frame, "8d40621d58c382d690c8ac2863a7").value.body).toBe(0x58c382d690c8acn);
  expect(error(frame, "8d4840d6202cc371c32ce0576099").expected).toBe("the checksum 0x576098");
});

test("byte parsers of a fixed size read at any bit", () => {
  const parser = bitwise(seq(bits(4), u8, u16be, u16le, ascii(1), tag("B"), bits(4)));
  bothWays(parser, "f 01 0203 0405 41 42 e", [15, 1, 0x203, 0x504, "A", "B", 14]);
});

test("patterns of any length, at any bit", () => {
  const parser = bitwise(seq(flag, array(pattern("<<a:2, 1:1>>"), 2), pattern("<<n:3, x:n>>"), pattern("<<y:8>>")));
  bothWays(parser, packed("1 101 011 010 11 00000101"), [true, [{ a: 2 }, { a: 1 }], { n: 2, x: 3n }, { y: 5 }]);
  expect(() => parse(pattern("<<a:3>>"), "a")).toThrow("add _:5");
  expect(() => bitwise(pattern("<<a:8>>"), { order: "lsb" })).toThrow(GrammarError);
});

test("fields inside and outside see each other, and derived ones are worked out", () => {
  const inner = struct({
    more: derived(flag),
    width: derived(expGolomb),
    x: bits(ref("width")),
    xs: array(bits(2), ref("n")),
    y: when(ref("more"), bits(3)),
  });
  const parser = struct({ n: derived(u8), inner: bitwise(inner) });
  bothWays(parser, packed("00000010 1 00100 101 01 10 111"), { inner: { x: 5, xs: [1, 2], y: 7 } });
  bothWays(parser, packed("00000000 0 1"), { inner: { x: 0, xs: [], y: undefined } });
});

test("recursion, and parsers that are chosen at run time", () => {
  const tree = dispatch(bits(1), {
    0: flag,
    1: array(
      lazy(() => tree),
      2,
    ),
  });
  const leaf = (value) => ({ tag: 0, value });
  bothWays(bitwise(tree), packed("1 01 00"), { tag: 1, value: [leaf(true), leaf(false)] });
  expect(value(bitwise(flatMap(bits(2), (n) => bits(n))), packed("11 101"))).toBe(5);
});

test("padding that would be read as a value does not encode", () => {
  expect(encodeError(bitwise(many(bits(3))), [1]).kind).toBe("mismatch");
  expect(encodeError(bitwise(array(bits(3), rest)), [1]).message).toContain("whole byte");
  bothWays(bitwise(many(constant(bits(3), 7))), "e0", [7]);
});

test("errors and traces give whole offsets, and messages the bit", () => {
  const parser = bitwise(struct({ a: bits(11), b: bits(12) }));
  expect(error(parser, "0000")).toMatchObject({
    offset: 1,
    message: "b: needed 12 bits at offset 0x1, bit 3, but the input ends after 5 bits",
  });
  expect(trace(parser, hex("000000")).fields.map(({ start, end }) => [start, end])).toEqual([
    [0, 2],
    [1, 3],
  ]);
  expect(formatGrammar(parser)).toBe("bitwise\n  struct\n    a: bits(11)\n    b: bits(12)");
  expect(encodeError(parser, { a: 2048, b: 0 }).path).toEqual(["a"]);
});

test("what cannot work is a GrammarError", () => {
  for (const parser of [struct({ a: bits(8) }), alt(u8, flag), lazy(() => expGolomb)]) {
    expect(() => parse(parser, "a")).toThrow("must be inside bitwise");
  }
  expect(() => encode(flag, true)).toThrow(GrammarError);
  for (const inner of [cstring, rest, at(0, u8), checksummed(bits(8), u8, () => 0), bitwise(flag, { order: "lsb" })]) {
    expect(() => bitwise(seq(flag, inner))).toThrow(GrammarError);
  }
});

test("bytes of any size may follow bits that fill whole bytes, and decide their derived fields", () => {
  const frame = bitwise(struct({ type: bits(3), size: derived(bits(13)), name: ascii(ref("size")), last: flag }));
  bothWays(frame, "a002 6869 80", { type: 5, name: "hi", last: true });
  bothWays(bitwise(seq(bitwise(expGolomb), array(seq(bits(8), cstring), bits(8)))), "40 01 07 4100", [1, [[7, "A"]]]);

  const size = alt(
    refine(bits(7), (n) => n < 126),
    preceded(constant(bits(7), 126), bits(16)),
  );
  const webSocket = bitwise(struct({ masked: flag, size: derived(size), text: ascii(ref("size")) }));
  bothWays(webSocket, "82 6869", { masked: true, text: "hi" });
  bothWays(webSocket, `7e 0080 ${"61".repeat(128)}`, { masked: false, text: "a".repeat(128) });

  const misplaced = [
    seq(expGolomb, cstring),
    many(seq(cstring, flag)),
    seq(alt(bits(8), bits(4)), cstring),
    seq(flag, bitwise(cstring)),
    array(cstring, bits(4)),
  ];
  for (const inner of misplaced) expect(() => bitwise(inner)).toThrow("may start inside a byte");
  const chain = seq(cstring, flag, optional(lazy(() => chain)));
  expect(() => parse(bitwise(chain), "A\0\0")).toThrow("may start inside a byte");
});
