import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import {
  bigIntBE,
  bigIntLE,
  bigSleb128,
  bigUintBE,
  bigUintLE,
  bigUleb128,
  bigZigzag,
  encode,
  f16be,
  f16le,
  f32be,
  f32le,
  f64be,
  f64le,
  GrammarError,
  i16be,
  i24le,
  i64be,
  i64le,
  intBE,
  intLE,
  parse,
  preceded,
  rest,
  sleb128,
  struct,
  tag,
  typedArray,
  u8,
  u16be,
  u16le,
  u64be,
  u64le,
  uintBE,
  uintLE,
  uleb128,
  vlq,
  zigzag,
} from "../index.js";

const bytesOfSize = (size) => fc.uint8Array({ minLength: size, maxLength: size });
/** In a struct, a number is encoded by generated code. */
const bothWaysAsField = (parser, input, x) => {
  bothWays(parser, input, x);
  bothWays(struct({ x: parser }), input, { x });
};

describe.each([
  [uintBE, "readUIntBE"],
  [uintLE, "readUIntLE"],
  [intBE, "readIntBE"],
  [intLE, "readIntLE"],
])("integers, against Buffer (%#)", (make, method) => {
  test.each([1, 2, 3, 4, 5, 6])("of %i bytes", (size) => {
    const check = (bytes) => bothWaysAsField(make(size), bytes, Buffer.from(bytes)[method](0, size));
    fc.assert(fc.property(bytesOfSize(size), check), { numRuns: 20, examples: [[new Uint8Array(size).fill(255)]] });

    const min = method.includes("UInt") ? 0 : -(2 ** (8 * size - 1));
    for (const x of [min - 1, min + 2 ** (8 * size), 0.5, NaN, Infinity, "1", 1n, null, undefined]) {
      expect(encodeError(struct({ x: make(size) }), { x }).path).toEqual(["x"]);
    }
  });

  test("refuse a size that a number cannot hold", () => {
    for (const size of [0, 7, 1.5]) expect(() => make(size)).toThrow(GrammarError);
  });
});

test("64-bit integers and floats agree with DataView", () => {
  const cases = [
    [u64be, u64le, "getBigUint64"],
    [i64be, i64le, "getBigInt64"],
    [f32be, f32le, "getFloat32"],
    [f64be, f64le, "getFloat64"],
  ];
  for (const [big, little, method] of cases) {
    const check = (bytes, isLittle) => {
      const expected = new DataView(bytes.buffer)[method](0, isLittle);
      if (Number.isNaN(expected)) expect(value(isLittle ? little : big, bytes)).toBeNaN();
      else bothWaysAsField(isLittle ? little : big, bytes, expected);
    };
    fc.assert(fc.property(bytesOfSize(big.minSize), fc.boolean(), check), { numRuns: 40 });
  }
  bothWays(u64be, "ffffffffffffffff", 18446744073709551615n);
  expect(encodeError(u64be, -1n).kind).toBe("mismatch");
  expect(encodeError(i64be, 2n ** 63n).kind).toBe("mismatch");
  expect(encodeError(u64be, 2 ** 53).kind).toBe("mismatch");
});

test("big integers of any width", () => {
  const check = (bytes) => {
    const unsigned = BigInt(`0x${Buffer.from(bytes).toString("hex")}`);
    const signed = bytes[0] < 128 ? unsigned : unsigned - 256n ** BigInt(bytes.length);
    bothWays(bigUintBE(bytes.length), bytes, unsigned);
    bothWays(bigIntBE(bytes.length), bytes, signed);
    bothWays(bigUintLE(bytes.length), bytes.toReversed(), unsigned);
    bothWays(bigIntLE(bytes.length), bytes.toReversed(), signed);
  };
  fc.assert(fc.property(fc.uint8Array({ minLength: 1, maxLength: 40, size: "max" }), check), { numRuns: 40 });
});

describe("half floats", () => {
  test("have IEEE 754's values", () => {
    const known = {
      "3c00": 1,
      c000: -2,
      "7bff": 65504,
      "0001": 2 ** -24,
      "0400": 2 ** -14,
      3555: 0.333251953125,
      8000: -0,
      "7c00": Infinity,
      fc00: -Infinity,
      "7e00": NaN,
    };
    for (const [bits, number] of Object.entries(known)) bothWays(f16be, bits, number);
    bothWays(f16le, "003c", 1);
  });

  test("round to the nearest, ties to even", () => {
    const half = (bits) => parse(f16be, encode(u16be, bits));
    const bitsOf = (number) => parse(u16be, encode(f16be, number));
    const wrong = [];
    for (let bits = 0; bits < 0x7bff; bits++) {
      const middle = (half(bits) + half(bits + 1)) / 2;
      const got = [half(bits), middle * (1 - 2 ** -40), middle, middle * (1 + 2 ** -40)].map(bitsOf);
      if (`${got}` !== `${[bits, bits, bits + (bits & 1), bits + 1]}`) wrong.push(bits);
    }
    expect(wrong).toEqual([]);
  });

  test("and singles refuse to overflow", () => {
    expect(encodeError(f16be, 65520).message).toMatch(/range of a 16-bit float/);
    expect(encodeError(struct({ x: f32le }), { x: 1e39 }).message).toMatch(/range of a 32-bit float/);
  });
});

describe("varints", () => {
  test("a number is written as the same bigint is, on each side of every power of two", () => {
    for (let power = 0; power < 40; power++) {
      for (const number of [2 ** power - 1, 2 ** power]) {
        expect(encode(uleb128, number)).toEqual(encode(bigUleb128, BigInt(number)));
        expect(encode(vlq, number)).toHaveLength(encode(uleb128, number).length);
        expect(parse(vlq, encode(vlq, number))).toBe(number);
        for (const signed of [number, -1 - number]) {
          expect(encode(sleb128, signed)).toEqual(encode(bigSleb128, BigInt(signed)));
          expect(encode(zigzag, signed)).toEqual(encode(bigZigzag, BigInt(signed)));
        }
      }
    }
  });

  // From the DWARF, Protocol Buffers and Standard MIDI File specifications.
  test.each([
    [uleb128, { "02": 2, "7f": 127, 8001: 128, b964: 12857, e58e26: 624485, ffffffffffffff0f: 2 ** 53 - 1 }],
    [sleb128, { "02": 2, "7e": -2, ff00: 127, "817f": -127, 8001: 128, "807f": -128, c0bb78: -123456 }],
    [zigzag, { "00": 0, "01": -1, "02": 1, "03": -2, feffffff0f: 2 ** 31 - 1, ffffffff0f: -(2 ** 31) }],
    [vlq, { "00": 0, "7f": 127, 8100: 128, c000: 0x2000, ffff7f: 0x1fffff, ffffff7f: 0xfffffff }],
    [bigUleb128, { "05": 5n, ffffffffffffffffff01: 2n ** 64n - 1n }],
    [bigSleb128, { "7f": -1n, "8080808080808080807f": -(2n ** 63n) }],
    [bigZigzag, { "01": -1n, ffffffffffffffffff01: -(2n ** 63n) }],
  ])("have their known spellings (%#)", (parser, known) => {
    for (const [input, number] of Object.entries(known)) bothWays(parser, input, number);
  });

  test("hold every safe integer", () => {
    const check = (number) => {
      for (const parser of [sleb128, zigzag]) expect(parse(parser, encode(parser, number))).toBe(number);
      for (const parser of [uleb128, vlq])
        expect(parse(parser, encode(parser, Math.abs(number)))).toBe(Math.abs(number));
    };
    fc.assert(fc.property(fc.maxSafeInteger(), check));
  });

  test("refuse what they cannot hold exactly, and do not run on", () => {
    expect(error(uleb128, "8080808080808010").kind).toBe("mismatch");
    expect(error(bigUleb128, "ffffffffffffffffff02").kind).toBe("mismatch");
    expect(error(vlq, "80".repeat(11)).kind).toBe("mismatch");
    expect(error(uleb128, "8080").kind).toBe("truncated");
    for (const number of [-1, 0.5, 2 ** 53]) expect(encodeError(uleb128, number).kind).toBe("mismatch");
  });
});

describe("typedArray", () => {
  test("takes any number type, byte order and alignment", () => {
    bothWays(typedArray(i16be, u8), "02 0102 fffe", Int16Array.of(258, -2));
    bothWays(preceded(tag("x"), typedArray(f32le, rest)), "78 0000803f", Float32Array.of(1));
    bothWays(typedArray(i24le, 2), "010000 ffffff", Int32Array.of(1, -1));
    bothWays(typedArray(f16be, 1), "3c00", Float32Array.of(1));
    bothWays(typedArray(uintBE(5), 1), "0100000000", Float64Array.of(2 ** 32));
    bothWays(typedArray(u64be, 1), "0000000000000009", BigUint64Array.of(9n));
  });

  test("is a view where it can be, and never changes the input or the value", () => {
    const input = hex("0102 0304");
    expect(parse(typedArray(u16le, rest), input).buffer).toBe(input.buffer);
    const swapped = parse(typedArray(u16be, rest), input);
    encode(typedArray(u16be, rest), swapped);
    expect([input, swapped]).toEqual([hex("01020304"), Uint16Array.of(0x102, 0x304)]);
  });

  test("reports half an element, and one that does not fit", () => {
    expect(error(typedArray(u16le, rest), "010203").kind).toBe("truncated");
    expect(encodeError(typedArray(i24le, 2), Int32Array.of(0, 2 ** 23)).path).toEqual([1]);
    expect(() => typedArray(uleb128, 1)).toThrow(GrammarError);
  });
});
