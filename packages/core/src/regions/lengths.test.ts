import { expect, test } from "vitest";
import { bothWays, encodeError, error, hex, value } from "../../test/harness.js";
import {
  align,
  array,
  ascii,
  at,
  checksummed,
  GrammarError,
  preceded,
  restBut,
  seq,
  sized,
  skip,
  struct,
  take,
  terminated,
  typedArray,
  u8,
  u16be,
  unfold,
  until,
  utf16le,
} from "../index.js";

test("until is a length for bytes, text, regions and items, and a parser by itself", () => {
  bothWays(seq(until(0), ascii(until("\r\n")), u8), "01 00 61 0d0a 07", [hex("01"), "a", 7]);
  bothWays(sized(until(0xff), seq(u8, u8)), "0102 ff", [1, 2]);
  bothWays(array(u16be, until(0xff)), "0001 0002 ff", [1, 2]);
  bothWays(unfold({ initial: 1, item: ascii, next: (n) => n + 1 }, until(0)), "61 6262 00", ["a", "bb"]);
  bothWays(typedArray(u16be, until(0xff)), "0001 ff", Uint16Array.of(1));
  expect(error(typedArray(u16be, until(0xff)), "00 ff").kind).toBe("mismatch");
  expect(value(preceded(skip(until(0)), u8), "0101 00 07")).toBe(7);
  expect(error(until(0), "0102").message).toBe("needed bytes up to <00> at offset 0x0, but the input ends after 2");
});

test("with a unit, the delimiter counts only at its multiples from the start", () => {
  const wide = preceded(skip(1), utf16le(until([0, 0], { unit: 2 })));
  bothWays(wide, "00 6100 0001 0000", "aĀ");
  expect(encodeError(take(until(0, { unit: 2 })), hex("01")).kind).toBe("mismatch");
});

test("a value that would end early does not encode", () => {
  for (const text of ["xaa", "xa"])
    expect(encodeError(ascii(until("aa")), text).message).toContain("without the delimiter");
  expect(encodeError(sized(until(0), u16be), 256).kind).toBe("mismatch");
});

test("restBut leaves the last bytes of the input or region", () => {
  const summed = checksummed(restBut(1), u8, (bytes) => bytes.length);
  bothWays(seq(sized(u8, summed), array(u8, restBut(2)), u16be), "03 0708 02 09 0001", [hex("0708"), [9], 1]);
  expect(error(restBut(2), "00").kind).toBe("truncated");
  expect(encodeError(struct({ a: restBut(2), b: u8 }), { a: hex("01"), b: 2 }).message).toContain(
    "a: expected a value that exactly 2 bytes follow",
  );
});

test("padding may be any byte", () => {
  bothWays(terminated(preceded(skip(2, { fill: 0x20 }), u8), align(4, { fill: 0xff })), "2020 07 ff", 7);
});

test("bad arguments", () => {
  for (const make of [
    () => until(""),
    () => until(0, { unit: 0 }),
    () => restBut(-1),
    () => skip(1, { fill: 256 }),
    () => at(until(0), u8),
  ]) {
    expect(make).toThrow(GrammarError);
  }
});
