import { expectTypeOf } from "vitest";
import { cstring, dispatch, enumeration, type Parser, parse, u8 } from "../index.js";

const kind = enumeration(u8, { ping: 1, text: 2 });

expectTypeOf(parse(dispatch(kind, { ping: u8, text: cstring }), "")).toEqualTypeOf<
  { tag: "ping"; value: number } | { tag: "text"; value: string }
>();
// @ts-expect-error: the case is misspelt
dispatch(kind, { ping: u8, txet: cstring });
// @ts-expect-error: and with a fallback
dispatch(kind, { ping: u8, txet: cstring }, u8);

// A table that serves other enumerations too, or whose names are not known yet, is no misspelling.
const shared = { ping: u8, text: cstring, other: u8 };
parse(dispatch(kind, shared), "");
export const byNames = <Name extends string>(names: Record<Name, number>, cases: Record<Name, Parser<number>>) =>
  dispatch(enumeration(u8, names), cases);
export const generic = <C extends Record<string, Parser<number>>>(cases: C) => dispatch(kind, cases);
dispatch(kind, { ping: u8 }, u8);
