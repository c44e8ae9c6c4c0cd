import { array, bits, map, type Parser, refine } from "@bin/core";
import { orCode } from "./groups.js";
import { listed } from "./numbers.js";
import { pulses } from "./pulses.js";

/** Numbers as so many digits of text. */
function digits(count: Parser<number>, length: number, radix: number): Parser<string> {
  const write = (value: number) => value.toString(radix).padStart(length, "0");
  return map(count, write, (text) => {
    const value = Number.parseInt(text, radix);
    return typeof text === "string" && write(value) === text.toLowerCase() ? value : Number.NaN;
  });
}

/** An aircraft's 24-bit address, in lower-case hex. */
export const address = digits(bits(24), 6, 16);

const identity = map(
  pulses("C1 A1 C2 A2 C4 A4 X B1 D1 B2 D2 B4 D4", "A4 A2 A1 B4 B2 B1 C4 C2 C1 D4 D2 D1"),
  (binary) => Number.parseInt(binary, 2),
  (code) => (code < 0o10000 ? code.toString(2).padStart(12, "0") : ""),
);

/** The four octal digits that the pilot sets. */
export const squawk = orCode({ squawk: digits(identity, 4, 8) }, "squawkCode");

const ALPHABET = "?ABCDEFGHIJKLMNOPQRSTUVWXYZ????? ???????????????0123456789??????";
const character = refine(
  listed(6, [...ALPHABET], "a character"),
  (found) => found !== "?",
  "A to Z, 0 to 9 or a space",
);

/** Eight characters, without the spaces that fill them up. */
export const callsign = map(
  array(character, 8),
  (characters) => characters.join("").trimEnd(),
  (text) => [...String(text).padEnd(8)],
);
