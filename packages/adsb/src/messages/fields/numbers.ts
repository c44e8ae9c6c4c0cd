// The ways in which Mode S puts a quantity in bits. Each takes and gives the quantity itself, and rounds to encode.

import { alt, bits, constant, flag, map, type Parser, preceded, refine } from "@bin/core";

/** A field that is a whole number of `step`s. */
export function scaled(count: Parser<number>, step: number, offset = 0): Parser<number> {
  // Without this, 3 steps of 0.1 would be 0.30000000000000004.
  const tidy = (value: number) => Math.round(value * 1e9) / 1e9;
  return map(
    count,
    (steps) => tidy(offset + steps * step),
    (value) => Math.round((value - offset) / step),
  );
}

/** Degrees from 0 up to 360. */
export function angle(width: 7 | 9 | 10 | 11): Parser<number> {
  const steps = 2 ** width;
  return map(
    bits(width),
    (step) => (step * 360) / steps,
    (degrees) => (degrees < 0 || degrees > 360 ? Number.NaN : Math.round((degrees * steps) / 360) % steps),
  );
}

/** So many zeros, which stand for no value. */
export function nothing(width: number): Parser<undefined> {
  return map(
    constant(unsigned(width), 0),
    () => undefined,
    (value) => (value === undefined ? 0 : (Number.NaN as 0)),
  );
}

/** `bits`, for a width that TypeScript cannot see is at most 53. */
export const unsigned = (width: number) => bits(width) as Parser<number>;

export const widthOf = (field: Parser) => 8 * field.minSize;

/** Code 0 is no value, code 1 is `least`, and each further code is a `step` more. */
export function counted(width: number, step: number, least = 0): Parser<number | undefined> {
  const code = refine(unsigned(width), (code) => code > 0, `at least ${least}`);
  return alt(nothing(width), scaled(code, step, least - step));
}

/** A status bit, and then the field if the bit is set, or else zeros. */
export function withStatus<T>(field: Parser<T>): Parser<T | undefined> {
  return alt(nothing(1 + widthOf(field)), preceded(constant(flag, true), field));
}

/** Bits that have no meaning yet. Some transponders set them, and then they are kept. */
export const reserved = (width: number): Parser<number | undefined> => alt(nothing(width), unsigned(width));

/** A code that must be one of these, and has their type. */
export function oneOf<const Code extends number>(width: number, ...codes: Code[]): Parser<Code> {
  return refine(unsigned(width), (code): code is Code => codes.includes(code as Code), `one of ${codes.join(", ")}`);
}

/** A code that stands for the item with that index. */
export function listed<const Item>(width: number, items: readonly Item[], expected: string): Parser<Item> {
  return map(
    refine(unsigned(width), (code) => code >= 0 && code < items.length, expected),
    (code) => items[code]!,
    (item) => items.indexOf(item),
  );
}
