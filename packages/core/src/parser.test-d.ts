import { expectTypeOf } from "vitest";
import {
  alt,
  array,
  ascii,
  at,
  bitfields,
  checksummed,
  constant,
  crc32,
  cstring,
  cut,
  dispatch,
  encode,
  enumeration,
  eof,
  f32le,
  flatMap,
  type Infer,
  i16be,
  label,
  lazy,
  many,
  map,
  not,
  optional,
  type Parser,
  parse,
  parsePrefix,
  peek,
  preceded,
  ref,
  refine,
  repeatUntil,
  rest,
  safeParse,
  sepBy,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  terminated,
  typedArray,
  u8,
  u32be,
  u64le,
  uintBE,
  utf8,
} from "./index.js";

const read = <T>(parser: Parser<T>) => parse(parser, "");

// Values
const message = struct({
  magic: tag("MSG"),
  size: uintBE(2),
  gap: skip(1),
  body: take(ref("size")),
  id: u64le,
  tail: rest,
});
expectTypeOf<Infer<typeof message>>().toEqualTypeOf<{
  magic: "MSG";
  size: number;
  body: Uint8Array;
  id: bigint;
  tail: Uint8Array;
}>();
expectTypeOf(read(seq(u8, cstring, tag([1])))).toEqualTypeOf<[number, string, Uint8Array]>();
expectTypeOf(read(alt(tag("a"), constant(u8, 2)))).toEqualTypeOf<"a" | 2>();
expectTypeOf(read(struct({ a: optional(u8), b: not(u8), c: eof }))).toEqualTypeOf<{ a: number | undefined }>();
expectTypeOf(read(array(many(sepBy(u8, tag(","))), u8))).toEqualTypeOf<number[][][]>();
expectTypeOf(read(repeatUntil(cstring, (text) => text === ""))).toEqualTypeOf<string[]>();
expectTypeOf(read(preceded(u8, terminated(sized(u8, cut(peek(label(cstring, "x")))), u8)))).toEqualTypeOf<string>();
expectTypeOf(read(at(u8, checksummed(cstring, u32be, crc32)))).toEqualTypeOf<string>();
expectTypeOf(read(enumeration(u8, { tcp: 6, udp: 17 }))).toEqualTypeOf<"tcp" | "udp">();
expectTypeOf(read(map(u8, (n) => n > 0, Number))).toEqualTypeOf<boolean>();
expectTypeOf(read(flatMap(u8, (n) => (n > 0 ? utf8(n) : u8)))).toEqualTypeOf<string | number>();
expectTypeOf(read(refine(u8, (n): n is 1 | 2 => n === 1 || n === 2))).toEqualTypeOf<1 | 2>();
expectTypeOf(read(seq(typedArray(f32le, rest), typedArray(i16be, 2), typedArray(u64le, u8)))).toEqualTypeOf<
  [Float32Array, Int16Array, BigUint64Array]
>();
expectTypeOf(read(bitfields({ a: 53, b: 54, c: "flag", d: { bits: 4, signed: true } }))).toEqualTypeOf<{
  a: number;
  b: bigint;
  c: boolean;
  d: number;
}>();

// Unions narrow
const member = read(dispatch(u8, { 1: cstring, 2: u64le }, rest));
if (member.tag === 1) expectTypeOf(member.value).toEqualTypeOf<string>();
else if (member.tag === 2) expectTypeOf(member.value).toEqualTypeOf<bigint>();
else expectTypeOf(member).toEqualTypeOf<{ tag: null; selector: number; value: Uint8Array }>();
const chunk = read(struct({ type: ascii(4), body: dispatch(ref("type"), { IHDR: u8, tEXt: cstring }) }));
expectTypeOf(chunk.body).toEqualTypeOf<{ tag: "IHDR"; value: number } | { tag: "tEXt"; value: string }>();
const open = read(struct({ type: ascii(4), body: dispatch(ref("type"), { IHDR: u8 }, rest) }));
if (open.body.tag === null) expectTypeOf(open.body.selector).toEqualTypeOf<string | number | bigint | boolean>();
const result = safeParse(u8, "");
if (result.ok) expectTypeOf(result.value).toEqualTypeOf<number>();
const prefix = parsePrefix(u8, "");
if (!prefix.ok) expectTypeOf(prefix.error.offset).toEqualTypeOf<number>();

// Recursion needs one annotation
interface Tree {
  kids: Tree[];
}
const tree: Parser<Tree> = struct({
  kids: array(
    lazy(() => tree),
    u8,
  ),
});

// A ref must name a field
read(struct({ head: bitfields({ v: 4, n: 4 }), inner: struct({ body: array(take(ref("head.n")), 2) }) }));
// @ts-expect-error: misspelt
read(struct({ size: u8, body: take(ref("sise")) }));
// @ts-expect-error: misspelt after the dot
read(struct({ head: bitfields({ v: 4, n: 4 }), body: take(ref("head.m")) }));
// @ts-expect-error: a sibling's field is out of reach
read(struct({ a: struct({ n: u8 }), b: optional(map(take(ref("n")), String)) }));
// @ts-expect-error: text is no length
take(cstring);

// Encoding takes the parser's own type
encode(tree, { kids: [] });
// @ts-expect-error: a field is missing
encode(struct({ a: u8, b: u8 }), { a: 1 });
// @ts-expect-error: another literal
encode(tag("a"), "b");

// A field of a generic type is known to be there, and one of type `any` is not taken for silent.
const framed = <T>(body: Parser<T>): Parser<{ id: number; body: T }> =>
  struct({ id: u8, gap: label(skip(1), "a gap"), body: sized(u8, cut(body)) });
expectTypeOf(parse(framed(cstring), "")).toEqualTypeOf<{ id: number; body: string }>();
expectTypeOf(parse(struct({ json: map(cstring, JSON.parse) }), "")).toHaveProperty("json");

// A width that is chosen at run time, as in ELF.
declare const address: Parser<number> | Parser<bigint>;
map(address, (value) => expectTypeOf(value).toEqualTypeOf<number | bigint>());
refine(address, (value) => value > 0);
flatMap(address, (value) => take(Number(value)));

const versions = dispatch(ascii(3), { "1.0": u8, "007": u8, "123": u8 });
expectTypeOf(parse(versions, "").tag).toEqualTypeOf<"1.0" | "007" | 123>();
expectTypeOf(parse(enumeration(u8, { 8: 0, 16: 1 }), "")).toEqualTypeOf<"8" | "16">();

// The cases of a dispatch over an enumeration are among its names.
const protocol = enumeration(u8, { tcp: 6, udp: 17, 8: 8 });
expectTypeOf(read(dispatch(protocol, { tcp: u8, 8: u8 })).tag).toEqualTypeOf<"tcp" | 8>();
// @ts-expect-error: misspelt
dispatch(protocol, { tcp: u8, upd: u8 });
// @ts-expect-error: misspelt, with a fallback
dispatch(protocol, { upd: u8 }, rest);
declare const table: Record<string, Parser<number>>;
dispatch(protocol, table);
export const byByte = <C extends Record<number, Parser>>(cases: C) => dispatch(u8, cases);
export const bySelector = <S extends Parser<string>>(selector: S) => dispatch(selector, { a: u8 }, rest);
export const byText = <T extends string>(selector: Parser<T>) => dispatch(selector, { a: u8 });

// A ref's function takes a number, unless it says otherwise.
ref("n", (n) => expectTypeOf(n).toEqualTypeOf<number>() && n);
read(struct({ name: cstring, body: take(ref("name", (name: string) => name.length)) }));
// @ts-expect-error: a bigint comes as a number
ref("n", (n: bigint) => Number(n));
