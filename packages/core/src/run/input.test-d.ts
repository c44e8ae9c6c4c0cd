import { expectTypeOf } from "vitest";
import {
  alt,
  array,
  bits,
  bitwise,
  constant,
  custom,
  derived,
  dispatch,
  encode,
  flag,
  type Infer,
  type InferInput,
  lazy,
  map,
  optional,
  type Parser,
  prefixCode,
  ref,
  seq,
  sized,
  struct,
  tag,
  u8,
  until,
  utf8,
  within,
} from "../index.js";

const packet = struct({
  magic: tag([1, 2]),
  size: derived(u8),
  items: sized(ref("size"), array(struct({ version: constant(u8, 1), pair: seq(u8, u8) }), 2)),
  note: optional(utf8(until(0))),
  body: dispatch(u8, { 1: array(u8, u8) }),
});
const input = { items: [{ pair: [1, 2] }], body: { tag: 1, value: [3] } } as const;
expectTypeOf(input).toExtend<InferInput<typeof packet>>();
expectTypeOf<Infer<typeof packet>>().toExtend<InferInput<typeof packet>>();
expectTypeOf<keyof Infer<typeof packet>>().toEqualTypeOf<"magic" | "items" | "note" | "body">();
encode(packet, input);
// @ts-expect-error: only tags, constants and optional fields may be left out
encode(packet, { items: [] });
// @ts-expect-error: the tag of a dispatch selects, so it must be given
encode(packet, { items: [], body: { value: [3] } });
// @ts-expect-error: a choice of tags is no constant
encode(struct({ order: alt(tag("II"), tag("MM")) }), {});
const mapped = struct({
  on: map(
    u8,
    () => true as const,
    () => 1,
  ),
});
// @ts-expect-error: an inverse needs its value
encode(mapped, {});

type Tree = { when: Date; kids: Tree[]; note: string | undefined };
declare const tree: Parser<Tree>;
encode(
  lazy(() => tree),
  { when: new Date(), kids: [] as readonly Tree[] },
);

export const generic = <T>(parser: Parser<T>, values: T[]) => encode(array(parser, u8), values);

const fields = bitwise(
  struct({ a: bits(3), b: bits(60), c: bits(ref("a")), d: flag, e: prefixCode({ 0: "x", 1: 2 }) }),
);
expectTypeOf<Infer<typeof fields>>().toEqualTypeOf<{ a: number; b: bigint; c: number; d: boolean; e: "x" | 2 }>();

const digit = within(
  until(0),
  custom({ name: "a digit", read: (_, start, end) => (start < end ? { value: 1, end } : "short") }),
);
expectTypeOf<Infer<typeof digit>>().toEqualTypeOf<number>();

const area = struct({
  w: u8,
  cells: array(
    u8,
    ref(["w", "h"], (w, h) => w * h),
  ),
});
// @ts-expect-error: no struct supplies h
encode(area, { w: 1, cells: [] });
struct({
  name: utf8(u8),
  n: u8,
  cells: array(
    u8,
    ref(["name", "n"], (name: string, n: number) => name.length * n),
  ),
});
