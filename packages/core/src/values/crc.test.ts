import { crc32 as zlibCrc32 } from "node:zlib";
import { expect, test } from "vitest";
import { crc } from "../index.js";

const DIGITS = new TextEncoder().encode("123456789");

// The check values are those of the catalogue of parametrised CRC algorithms.
test.each([
  ["CRC-3/GSM", 3, 0x3, 0, false, 0x7, 0x4],
  ["CRC-5/USB", 5, 0x05, 0x1f, true, 0x1f, 0x19],
  ["CRC-7/MMC", 7, 0x09, 0, false, 0, 0x75],
  ["CRC-8/MAXIM-DOW", 8, 0x31, 0, true, 0, 0xa1],
  ["CRC-15/CAN", 15, 0x4599, 0, false, 0, 0x059e],
  ["CRC-16/IBM-SDLC", 16, 0x1021, 0xffff, true, 0xffff, 0x906e],
  ["CRC-16/RIELLO", 16, 0x1021, 0xb2aa, true, 0, 0x63d0],
  ["CRC-24/OPENPGP", 24, 0x864cfb, 0xb704ce, false, 0, 0x21cf02],
  ["CRC-24/BLE", 24, 0x00065b, 0x555555, true, 0, 0xc25a56],
  ["CRC-32/BZIP2", 32, 0x04c11db7, 0xffffffff, false, 0xffffffff, 0xfc891918],
  ["CRC-32/ISO-HDLC", 32, 0x04c11db7, 0xffffffff, true, 0xffffffff, zlibCrc32(DIGITS)],
])("%s", (_, width, polynomial, init, reflect, xorOut, check) => {
  expect(crc({ width, polynomial, init, reflect, xorOut })(DIGITS)).toBe(check);
});

test.each([
  { width: 33, polynomial: 1 },
  { width: 8, polynomial: 0x107 },
  { width: 8, polynomial: 7, reflect: 1 },
  undefined,
])("refuses %j", (options) => expect(() => crc(options)).toThrow(/^crc: /));
