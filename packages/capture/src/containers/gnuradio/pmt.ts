// GNU Radio's serialised polymorphic types. Numbers are big-endian.

import {
  alt,
  array,
  dispatch,
  f64be,
  i32be,
  i64be,
  lazy,
  many,
  map,
  type Parser,
  preceded,
  ref,
  seq,
  skip,
  struct,
  succeed,
  tag,
  terminated,
  u8,
  u16be,
  u32be,
  u64be,
  utf8,
} from "@bin/core";

/** Uniform vectors are passed over, and read as null. */
export type Pmt = boolean | string | number | bigint | null | readonly Pmt[];

/** By a uniform vector's type byte: u8, s8, u16, s16, u32, s32, u64, s64, f32, f64, c32, c64. */
const ITEM_BYTES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

const symbol = utf8(u16be, { lossy: true });
const nested: Parser<Pmt> = lazy(() => pmt);

const vectorBytes = ref(["type", "count"], (type, count) => count * (ITEM_BYTES[type] ?? 0));
const uniformVector = map(struct({ type: u8, count: u32be, padding: skip(u8), items: skip(vectorBytes) }), () => null);

const pmt: Parser<Pmt> = map(
  dispatch(u8, {
    0: succeed(true),
    1: succeed(false),
    2: symbol,
    3: i32be,
    4: f64be,
    5: seq(f64be, f64be),
    6: succeed(null),
    7: seq(nested, nested),
    8: array(nested, u32be),
    9: seq(nested, nested),
    10: uniformVector,
    11: u64be,
    12: array(nested, u32be),
    13: i64be,
  }),
  ({ value }) => value,
);

/** Up to GNU Radio 3.8 an entry starts with 7, and since then with 9. */
const entry = preceded(seq(alt(tag([9]), tag([7])), tag([7, 2])), seq(symbol, pmt));

export const dictionary = map(terminated(many(entry), tag([6])), (entries) => new Map(entries));
