import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as entry from "./index.js";

const bytes = { ...entry };

const b = (...values) => Uint8Array.from(values);
const text = (string) => new TextEncoder().encode(string);
const five = () => b(1, 2, 3, 4, 5);

// The function, its arguments after 1 2 3 4 5, and the result.
const onFive = [
  ["at", [1], 2],
  ["at", [-5], 1],
  ["at", [5], undefined],
  ["at", [-6], undefined],
  ["first", [], 1],
  ["last", [], 5],
  ["take", [2], b(1, 2)],
  ["take", [-2], b(4, 5)],
  ["take", [-0], b()],
  ["take", [Infinity], five()],
  ["take", [-9], five()],
  ["drop", [2], b(3, 4, 5)],
  ["drop", [-2], b(1, 2, 3)],
  ["drop", [0], five()],
  ["drop", [9], b()],
  ["drop", [-9], b()],
  ["part", [1, 2], b(2, 3)],
  ["part", [-2, 1], b(4)],
  ["part", [-2, -1], b(3)],
  ["part", [-1, 10], b(5)],
  ["part", [2, -10], b(1, 2)],
  ["part", [-9, 2], b(1, 2)],
  ["part", [9, 2], b()],
  ["part", [Infinity, -Infinity], five()],
  ["splitAt", [2], [b(1, 2), b(3, 4, 5)]],
  ["splitAt", [-1], [b(1, 2, 3, 4), b(5)]],
  ["splitAt", [9], [five(), b()]],
  ["splitAt", [-9], [b(), five()]],
  ["split", [3], [b(1, 2), b(4, 5)]],
  ["split", [9], [five()]],
  ["replace", [b(2, 3), "é"], b(1, 0xc3, 0xa9, 4, 5)],
  ["replace", [9, 0], five()],
  ["append", [6], b(1, 2, 3, 4, 5, 6)],
  ["append", [""], five()],
  ["prepend", ["A"], b(65, 1, 2, 3, 4, 5)],
  ["concat", [0, [b(7), "A"]], b(1, 2, 3, 4, 5, 0, 7, 65)],
  ["repeat", [0], b()],
  ["repeat", [1], five()],
  ["repeat", [3], b(...five(), ...five(), ...five())],
  ["reverse", [], b(5, 4, 3, 2, 1)],
  ["padLeading", [7], b(0, 0, 1, 2, 3, 4, 5)],
  ["padLeading", [2], five()],
  ["padTrailing", [6, " "], b(1, 2, 3, 4, 5, 32)],
  ["trimLeading", [1], b(2, 3, 4, 5)],
  ["trimLeading", [], five()],
  ["trimTrailing", [5], b(1, 2, 3, 4)],
  ["toHex", [], "0102030405"],
  ["toInteger", [], 0x0102030405],
  ["toInteger", ["little"], 0x0504030201],
  ["toBigInt", ["little"], 0x0504030201n],
  ["toList", [], [1, 2, 3, 4, 5]],
  ["equals", [five()], true],
  ["equals", [1], false],
  ["compare", [1], 1],
  ["startsWith", [""], true],
  ["startsWith", [b(1, 2, 3, 4, 5, 0xee)], false],
  ["endsWith", [b(4, 5)], true],
  ["endsWith", [b(0xee, 1, 2, 3, 4, 5)], false],
  ["stripPrefix", [b(1, 2)], b(3, 4, 5)],
  ["stripPrefix", [2], undefined],
  ["indexOf", [4, -2], 3],
  ["indexOf", [0xee], -1],
  ["indexOf", ["", 9], 5],
];
const copies = /^(replace|append|prepend|concat|repeat|reverse|pad)/;

describe.each([
  ["a Uint8Array", five],
  ["a Buffer inside a larger one", () => Buffer.from([0xee, 1, 2, 3, 4, 5, 0xee]).subarray(1, 6)],
  ["an array from another realm", () => runInNewContext("Uint8Array.of(1, 2, 3, 4, 5)")],
])("on %s", (_, make) => {
  test.each(onFive)("%s %j", (name, args, expected) => {
    const input = make();
    const result = bytes[name](input, ...args);
    expect(result).toStrictEqual(expected);
    expect([...input]).toEqual([1, 2, 3, 4, 5]);
    if (result instanceof Uint8Array) expect(result.buffer === input.buffer).toBe(!copies.test(name));
  });
});

test.each([
  ["first", [b()], undefined],
  ["last", [b()], undefined],
  ["concat", [], b()],
  ["repeat", [b(), 2 ** 50], b()],
  ["split", [b(), 0], [b()]],
  ["split", [text("a,b,"), ","], [text("a"), text("b,")]],
  ["trimTrailing", [b(0, 0)], b()],
  ["trimLeading", [b(0, 0)], b()],
  ["fromHex", [""], b()],
  ["fromHex", ["aBCd 0f\n"], b(0xab, 0xcd, 0x0f)],
  ["fromInteger", [0], b(0)],
  ["fromInteger", [256], b(1, 0)],
  ["fromInteger", [256, "little"], b(0, 1)],
  ["fromInteger", [2n ** 64n], b(1, 0, 0, 0, 0, 0, 0, 0, 0)],
  ["toInteger", [b()], 0],
  ["toInteger", [b(0, 0, 0x1f, 255, 255, 255, 255, 255, 255)], Number.MAX_SAFE_INTEGER],
  ["toBigInt", [b()], 0n],
  ["fromList", [[0, 255]], b(0, 255)],
  ["longestCommonPrefix", [[]], 0],
  ["longestCommonPrefix", [["moo"]], 3],
  ["longestCommonPrefix", [["monad", text("mo"), "moon"]], 2],
  ["longestCommonSuffix", [["ring", "string", "sing"]], 3],
  ["longestCommonSuffix", [["ring", ""]], 0],
])("%s %o", (name, args, expected) => expect(bytes[name](...args)).toStrictEqual(expected));

describe("bad arguments name the function", () => {
  const refuses = (name, ...args) => expect(() => bytes[name](...args)).toThrow(name);

  test.each([NaN, 1.5, "1", null])("%o as a position or count", (bad) => {
    for (const name of ["at", "take", "drop", "splitAt", "repeat", "padLeading", "padTrailing"]) {
      refuses(name, five(), bad);
    }
    refuses("part", five(), bad, 1);
    refuses("part", five(), 1, bad);
    refuses("indexOf", five(), 1, bad);
    refuses("fromInteger", bad);
  });

  test.each([-1, 256, 1.5, NaN, 2 ** 32])("%o as a byte", (bad) => {
    for (const name of ["append", "prepend", "concat", "split", "indexOf", "equals", "trimLeading"]) {
      refuses(name, five(), bad);
    }
    refuses("padTrailing", five(), 9, bad);
    refuses("fromList", [0, bad]);
  });

  test.each([
    ["split", five(), ""],
    ["replace", five(), b(), 1],
    ["repeat", five(), -1],
    ["repeat", five(), Infinity],
    ["padLeading", five(), 9, "ab"],
    ["fromHex", "abc"],
    ["fromHex", "0x12"],
    ["fromHex", "a b"],
    ["fromHex", "1g"],
    ["fromHex", "\u0661\u0661"],
    ["fromInteger", -1n],
    ["fromInteger", 2 ** 53],
    ["fromInteger", 1, "le"],
    ["toInteger", b(0x20, 0, 0, 0, 0, 0, 0)],
    ["fromList", 3],
    ["fromList", "12"],
    ["longestCommonPrefix", five()],
  ])("%s %o %o", refuses);

  test("half of a surrogate pair", () => expect(() => bytes.append(five(), "\ud83d")).toThrow("lone surrogate"));
});

test("searching agrees with strings", () => {
  const word = (minLength, maxLength) => fc.string({ unit: fc.constantFrom("a", "b"), minLength, maxLength });
  fc.assert(
    fc.property(word(0, 30), word(1, 6), word(0, 3), fc.nat(30), (all, pattern, other, from) => {
      expect(bytes.indexOf(text(all), pattern, from)).toBe(all.indexOf(pattern, from));
      expect(bytes.split(text(all), pattern, { global: true })).toEqual(all.split(pattern).map(text));
      expect(bytes.replace(text(all), pattern, other)).toEqual(text(all.replaceAll(pattern, other)));
      expect(bytes.replace(text(all), pattern, other, { global: false })).toEqual(text(all.replace(pattern, other)));
      expect(bytes.startsWith(text(all), other)).toBe(all.startsWith(other));
      expect(bytes.endsWith(text(all), other)).toBe(all.endsWith(other));
      expect(bytes.compare(text(pattern), other)).toBe(Buffer.compare(text(pattern), text(other)));
    }),
    { numRuns: 1000 },
  );
});

test("hex agrees with Buffer, and integers come back", () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.bigInt({ min: 0n }), fc.constantFrom("big", "little"), (all, integer, endian) => {
      expect(bytes.toHex(all)).toBe(Buffer.from(all).toString("hex"));
      expect(bytes.fromHex(bytes.toHex(all).toUpperCase())).toEqual(all);
      expect(bytes.toBigInt(bytes.fromInteger(integer, endian), endian)).toBe(integer);
    }),
  );
});

// Each of these takes minutes or more if it is quadratic.
test("megabytes of the worst input", () => {
  const zeros = new Uint8Array(1 << 21);
  const nearMiss = bytes.append(bytes.take(zeros, 1 << 20), 1);
  expect(bytes.indexOf(zeros, nearMiss)).toBe(-1);
  expect(bytes.replace(bytes.take(zeros, 300_000), 0, "ab")).toHaveLength(600_000);
  expect(bytes.concat(new Array(300_000).fill(b(1, 2)))).toHaveLength(600_000);
  const ones = bytes.repeat(b(255), 1 << 21);
  expect(bytes.equals(bytes.fromInteger(bytes.toBigInt(ones)), ones)).toBe(true);
});
