import fc from "fast-check";
import { expect, test } from "vitest";
import { bothWays, encodeError, error } from "../../test/harness.js";
import { bitfields, GrammarError } from "../index.js";

test("reads the cases that other libraries get wrong", () => {
  bothWays(bitfields({ wide: 33, left: 7 }), "aa aa aa aa 80", { wide: 0x155555555, left: 0 });
  bothWays(bitfields({ a: 7, b: 5, c: 4 }, { order: "lsb" }), "91 13", { a: 17, b: 7, c: 1 });
  bothWays(bitfields({ all: 32 }), "ffffffff", { all: 0xffffffff });
  bothWays(bitfields({ on: "flag", delta: { bits: 7, signed: true } }), "ff", { on: true, delta: -1 });
});

test("agrees with a string of binary digits, for any widths and either order", () => {
  const spec = fc.record({ bits: fc.integer({ min: 1, max: 70 }), signed: fc.boolean() });
  const noise = fc.uint8Array({ minLength: 46, maxLength: 46 });
  const check = (specs, pool, order) => {
    const total = specs.reduce((sum, { bits }) => sum + bits, 0);
    const all = [...specs, { bits: 8 - (total % 8), signed: false }];
    const bytes = pool.slice(0, (total >> 3) + 1);
    const inOrder = (digits) => (order === "lsb" ? digits.reverse() : digits);
    const digits = [...bytes].flatMap((byte) => inOrder([...byte.toString(2).padStart(8, "0")]));
    const values = all.map(({ bits, signed }) => {
      const unsigned = BigInt(`0b${inOrder(digits.splice(0, bits)).join("")}`);
      const big = signed ? BigInt.asIntN(bits, unsigned) : unsigned;
      return bits > 53 ? big : Number(big);
    });
    const named = (items) => Object.fromEntries(items.map((item, index) => [`f${index}`, item]));
    bothWays(bitfields(named(all), { order }), bytes, named(values));
  };
  fc.assert(fc.property(fc.array(spec, { maxLength: 5 }), noise, fc.constantFrom("msb", "lsb"), check), {
    numRuns: 200,
  });
});

test("never cuts a value", () => {
  const parser = bitfields({ a: 3, b: { bits: 4, signed: true }, c: "flag" });
  for (const [key, misfit] of [
    ["a", 8],
    ["a", -1],
    ["a", 0.5],
    ["a", 2 ** 32],
    ["b", 8],
    ["b", -9],
    ["c", 1],
  ]) {
    expect(encodeError(parser, { a: 0, b: 0, c: false, [key]: misfit }).path).toEqual([key]);
  }
});

test("covers whole bytes", () => {
  expect(() => bitfields({ a: 3 })).toThrow("add a field of 5");
  for (const fields of [{ a: 0 }, { a: 7.5 }, { a: "bit" }, { 1: 8 }])
    expect(() => bitfields(fields)).toThrow(GrammarError);
  expect(error(bitfields({ a: 16 }), "01").kind).toBe("truncated");
});
