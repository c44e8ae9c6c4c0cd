import { encode, parse, safeParse } from "@bin/core";
import { decode } from "@bin/stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf, hexOf } from "../../test/frames.js";
import { avrLine } from "./avr.js";
import { beastFrame } from "./beast.js";

const bytes = bytesOf("5d1a1a1a7a55a6");

test("a Beast frame doubles each 0x1a", () => {
  const sent = "1a32 00000000011a1a 1a1a 5d1a1a1a1a1a1a7a55a6".replaceAll(" ", "");
  expect(parse(beastFrame, bytesOf(sent))).toEqual({ timestamp: 0x11a, signal: 0x1a, bytes });
  expect(hexOf(encode(beastFrame, { timestamp: 0x11a, signal: 0x1a, bytes }))).toBe(sent);
  expect(safeParse(beastFrame, bytesOf("1a32000000000001ff5d1a32007a55a6")).ok).toBe(false);
});

test("an AVR line has either case and either ending, and may have a time", () => {
  for (const line of ["*5d1a1a1a7a55a6;\n", "*5D1A1A1A7A55A6;\r\n", "*5d1a1a1a7a55a6;"]) {
    expect(parse(avrLine, line)).toEqual({ bytes });
  }
  expect(parse(avrLine, "@0000000001005d1a1a1a7a55a6;\n")).toEqual({ timestamp: 256, bytes });
  expect(new TextDecoder().decode(encode(avrLine, { bytes }))).toBe("*5d1a1a1a7a55a6;\n");
  for (const line of ["*5d1a1a1a7a55;\n", "*5d1a1a1a7a55ag;\n", "*5d1a1a1a7a55a6\n"]) {
    expect(safeParse(avrLine, line).ok).toBe(false);
  }
});

const byte = fc.oneof(fc.constant(0x1a), fc.nat(255));
const frame = fc
  .constantFrom(2, 7, 14)
  .chain((length) => fc.array(byte, { minLength: length, maxLength: length }))
  .map((list) => Uint8Array.from(list));
const timestamp = fc.maxSafeNat().map((n) => n % 2 ** 48);

test.for([
  ["Beast", beastFrame, fc.record({ timestamp, signal: byte, bytes: frame })],
  ["AVR", avrLine, fc.record({ timestamp, bytes: frame }, { requiredKeys: ["bytes"] })],
])("%s reads back on any chunking", async ([, grammar, record]) => {
  const property = fc.asyncProperty(fc.array(record), fc.integer({ min: 1, max: 40 }), async (records, size) => {
    const all = Buffer.concat(records.map((one) => encode(grammar, one)));
    const chunks = Array.from({ length: Math.ceil(all.length / size) }, (_, at) =>
      all.subarray(at * size, (at + 1) * size),
    );
    const found = [];
    for await (const one of decode(grammar, chunks)) found.push(one);
    expect(found).toEqual(records);
  });
  await fc.assert(property);
});
