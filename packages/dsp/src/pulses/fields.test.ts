import fc from "fast-check";
import { expect, test } from "vitest";
import { fieldReader } from "./fields.js";

test("a pattern of any width matches exactly the rows that are long enough", () => {
  const width = fc.integer({ min: 1, max: 20 });
  fc.assert(
    fc.property(fc.stringMatching(/^[01]{1,45}$/), width, width, (row, a, b) => {
      const number = (from, to) => Number.parseInt(row.slice(from, to), 2);
      const expected = row.length < a + b ? undefined : { a: number(0, a), b: number(a, a + b) };
      expect(fieldReader(`<<a:${a}, b:${b}>>`, undefined)(row)).toEqual(expected);
    }),
  );
});

test("the last segment may take the rest, and comments may stand anywhere", () => {
  expect(fieldReader("<<_:2, rest/bits>>", undefined)("11101")).toEqual({
    rest: { bytes: Uint8Array.of(0xa0), bitLength: 3 },
  });
  expect(fieldReader('% <<\n<<">", a:3 % >>\n>> % end', undefined)("001111101011")).toEqual({ a: 5 });
});

test("the pattern starts after the first sync that it follows", () => {
  const read = fieldReader("<<1:1, a:3>>", "0xd");
  expect(read("00110100001101110100")).toEqual({ a: 5 });
  expect(read("0011010000")).toBeUndefined();
});
