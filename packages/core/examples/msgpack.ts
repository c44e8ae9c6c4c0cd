// MessagePack. The branches go from short to long, so `encode` takes the shortest form that holds a value.
import {
  type AnyParser,
  alt,
  array,
  bits,
  bitwise,
  constant,
  derived,
  f32be,
  f64be,
  i8,
  i16be,
  i32be,
  i64be,
  lazy,
  map,
  type Parser,
  preceded,
  ref,
  refine,
  seq,
  struct,
  succeed,
  tag,
  take,
  u8,
  u16be,
  u32be,
  u64be,
  utf8,
} from "@bin/core";

export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Value[]
  | Map<Value, Value>
  | { type: number; data: Uint8Array };

const after = <P extends AnyParser>(marker: number, parser: P) => preceded(tag([marker]), parser);
/** A count in the low bits of the marker itself. */
const packed = (width: 4 | 5, marker: number) =>
  bitwise(preceded(constant(bits(8 - width), marker >> width), bits(width)));
const isSafe = (n: bigint) => Number.isSafeInteger(Number(n));
/** A number where that is exact, and a bigint beyond. */
const wide = (parser: Parser<bigint>) => alt(map(refine(parser, isSafe), Number, BigInt), parser);

function toMap(entries: [Value, Value][]): Map<Value, Value> {
  const all = new Map<Value, Value>();
  for (const [key, value] of entries) all.set(key, value);
  return all;
}

const item = lazy(() => msgpack);
const pairs = array(seq(item, item), alt(packed(4, 0x80), after(0xde, u16be), after(0xdf, u32be)));
const fixedSize = [1, 2, 4, 8, 16].map((size, index) => after(0xd4 + index, succeed(size)));
const extensionSize = alt(...fixedSize, after(0xc7, u8), after(0xc8, u16be), after(0xc9, u32be));

export const msgpack: Parser<Value> = alt(
  after(0xc0, succeed(null)),
  after(0xc2, succeed(false)),
  after(0xc3, succeed(true)),
  refine(i8, (n) => n >= -32),
  alt(after(0xcc, u8), after(0xcd, u16be), after(0xce, u32be), after(0xcf, wide(u64be))),
  alt(after(0xd0, i8), after(0xd1, i16be), after(0xd2, i32be), after(0xd3, wide(i64be))),
  alt(after(0xca, f32be), after(0xcb, f64be)),
  utf8(alt(packed(5, 0xa0), after(0xd9, u8), after(0xda, u16be), after(0xdb, u32be))),
  take(alt(after(0xc4, u8), after(0xc5, u16be), after(0xc6, u32be))),
  array(item, alt(packed(4, 0x90), after(0xdc, u16be), after(0xdd, u32be))),
  map(pairs, toMap, (entries) => [...entries]),
  struct({ size: derived(extensionSize), type: i8, data: take(ref("size")) }),
);
