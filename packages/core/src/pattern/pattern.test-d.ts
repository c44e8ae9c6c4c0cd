import { expectTypeOf } from "vitest";
import { encode, type Infer, parse, struct, u8 } from "../index.js";
import { type Bits, clause, match, matcher, otherwise, type PatternValue, pattern } from "./index.js";

const bytes = new Uint8Array();

const ip = pattern("<<4:4, Ihl:4, _:8, Len:16, _skipped:12/binary, Options:(Ihl*4-20)/binary, Rest/bits>>");
expectTypeOf(parse(ip, bytes)).toEqualTypeOf<{ Ihl: number; Len: number; Options: Uint8Array; Rest: Bits }>();
expectTypeOf(parse(struct({ ip }), bytes).ip).toEqualTypeOf<Infer<typeof ip>>();

type X<Segment extends string> = PatternValue<`<<${Segment}>>`>["x" & keyof PatternValue<`<<${Segment}>>`>];

expectTypeOf<
  X<"x" | "x:0" | "x:53" | "x/signed" | "x:12/little-integer" | "x : 053" | "x:1_6">
>().toEqualTypeOf<number>();
expectTypeOf<X<"x:16#35" | "x:0x35" | "x:0b1000" | "x:0o65" | "x:36#Z" | "x:8, x:64">>().toEqualTypeOf<number>();
expectTypeOf<
  X<"x:54" | "x:16#36" | "x:0XFF" | "x:1000000" | "x:1/unit:8" | "x:8/big-unit:1">
>().toEqualTypeOf<bigint>();
expectTypeOf<X<"n, x:n" | "x:(8)" | "x:^n" | "x:$\t" | "n, x:(trunc(n / 2))/signed">>().toEqualTypeOf<bigint>();
expectTypeOf<X<"x/float" | "n, x:n/little-float" | "x/utf8" | "x/big-utf16" | "x/utf32">>().toEqualTypeOf<number>();
expectTypeOf<
  X<"x/binary" | "x:4/bytes" | "x:2/unit:16-binary" | "n, x:(ceil(n/8))/binary">
>().toEqualTypeOf<Uint8Array>();
expectTypeOf<X<"x/bits" | "x:3/bitstring" | "x:3/binary-unit:4">>().toEqualTypeOf<Bits>();
expectTypeOf<X<"x/string" | "x:4/string" | "x/grapheme">>().toEqualTypeOf<string>();

// Punctuation in strings, characters and comments is not syntax.
const quoted = pattern('% <<z>>\n<<"a,b:4, c", $,, d, $", e, "\\", f, \\\\", g, "%>>^k", $%, h, $\\", i % j, "\n>>');
expectTypeOf<keyof Infer<typeof quoted>>().toEqualTypeOf<"d" | "e" | "g" | "h" | "i">();

const long = pattern(`<<
    f0:8, f1:16, f2:64, f3:4, f4:4, f5:8, f6:16, f7:64, f8:4, f9:4, % row 0, "a, b
    f10:8, f11:16, f12:64, f13:4, f14:4, f15:8, f16:16, f17:64, f18:4, f19:4, % row 1, "a, b
    f20:8, f21:16, f22:64, f23:4, f24:4, f25:8, f26:16, f27:64, f28:4, f29:4, % row 2, "a, b
    f30:8, f31:16, f32:64, f33:4, f34:4, f35:8, f36:16, f37:64, f38:4, f39:4, % row 3, "a, b
    f40:8, f41:16, f42:64, f43:4, f44:4, f45:8, f46:16, f47:64, f48:4, f49:4, % row 4, "a, b
    f50:8, f51:16, f52:64, f53:4, f54:4, f55:8, f56:16, f57:64, f58:4, f59:4, % row 5, "a, b
    f60:8, f61:16, f62:64, f63:4, f64:4, f65:8, f66:16, f67:64, f68:4, f69:4, % row 6, "a, b
    f70:8, f71:16, f72:64, f73:4, f74:4, f75:8, f76:16, f77:64, f78:4, f79:4, % row 7, "a, b
    f80:8, f81:16, f82:64, f83:4, f84:4, f85:8, f86:16, f87:64, f88:4, f89:4, % row 8, "a, b
    f90:8, f91:16, f92:64, f93:4, f94:4, f95:8, f96:16, f97:64, f98:4, f99:4, % row 9, "a, b
    tail/string
>>`);
expectTypeOf<Pick<Infer<typeof long>, "f0" | "f52" | "f99" | "tail">>().toEqualTypeOf<{
  f0: number;
  f52: bigint;
  f99: number;
  tail: string;
}>();

// Malformed or unknown text is never `any`.
expectTypeOf(parse(pattern("a:8"), bytes)).toBeUnknown();
expectTypeOf(parse(pattern('<<"a, b>>'), bytes)).toBeUnknown();
expectTypeOf(parse(pattern("<<a/intger, b/float-binary>>"), bytes)).toEqualTypeOf<{ a: unknown; b: unknown }>();
type Open = Record<string, number | bigint | string | Uint8Array | Bits>;
expectTypeOf(parse(pattern(String(bytes)), bytes)).toEqualTypeOf<Open>();
expectTypeOf<PatternValue<`<<a:${number}>>`>>().toEqualTypeOf<Open>();

const tagged = pattern('<<^name, ":", value:(^size+1)/string>>', { name: "GITHUB", size: 3 });
expectTypeOf<Infer<typeof tagged>>().toEqualTypeOf<{ value: string }>();
// @ts-expect-error: the pins are missing
pattern("<<^name>>");
// @ts-expect-error: one pin is missing
pattern("<<^name, ^other>>", { name: 1 });
// @ts-expect-error: not a value that can be pinned
pattern("<<^name>>", { name: true });
// @ts-expect-error: the field is text
encode(tagged, { value: 1 });

const result = match(
  bytes,
  clause("<<1, id:64>>", ({ id }) => id),
  clause(
    "<<2, n, name:n/string>>",
    ({ n }) => n > 0,
    ({ name }) => name,
  ),
  clause(tagged, (value) => value),
  clause(u8, (n) => [n]),
  otherwise((input) => input.length),
);
expectTypeOf(result).toEqualTypeOf<bigint | string | { value: string } | number[] | number>();
expectTypeOf(
  matcher(
    clause("<<a>>", ({ a }) => a),
    otherwise(() => null),
  ),
).returns.toEqualTypeOf<number | null>();
// @ts-expect-error: the pattern has no such variable
clause("<<a>>", ({ b }) => b);
