import { expectTypeOf } from "vitest";
import { type Infer, type Parser, parse, ref, struct, succeed, u8, u64be, when } from "../index.js";

const record = struct({ flag: u8, extra: when(ref("flag"), succeed("here")) });
expectTypeOf<Infer<typeof record>>().toEqualTypeOf<{ flag: number; extra: "here" | undefined }>();

// @ts-expect-error: the field is misspelt
parse(struct({ flag: u8, extra: when(ref("flog"), u8) }), "");

when(ref("version"), u8, (version) => expectTypeOf(version).toEqualTypeOf<number>());
when(ref("name"), u8, (name: string) => name === "IHDR");

// The test gets the field as it is, so it must take a bigint if the field is one.
// @ts-expect-error: a bigint is never equal to 1
parse(struct({ n: u64be, b: when(ref("n"), u8, (n) => n === 1) }), "");
// @ts-expect-error: nor in an outer struct, after a dot
parse(struct({ head: struct({ n: u64be }), body: struct({ b: when(ref("head.n"), u8, (n) => n === 1) }) }), "");
// @ts-expect-error: the field is misspelt
parse(struct({ n: u8, b: when(ref("m"), u8, (n) => n === 1) }), "");
parse(struct({ n: u64be, b: when(ref("n"), u8, (n: bigint) => n === 1n), c: when(ref("n"), u8) }), "");
parse(
  struct({
    n: u64be,
    b: when(
      ref("n", (n) => n & 1),
      u8,
      (bit) => bit === 1,
    ),
  }),
  "",
);
parse(struct({ head: struct({ n: u8 }), b: when(ref("head.n"), u8, (n) => (n & 1) === 1) }), "");
parse(struct({ ["n" as string]: u8, b: when(ref("n" as string), u8, (n) => n > 1) }), "");

const needsFlags: Parser<number | undefined, "flags"> = when(ref("flags"), u8, (flags) => (flags & 1) !== 0);
parse(struct({ flags: u8, needsFlags }), "");
const versioned = <T>(body: Parser<T>): Parser<{ version: number; body: T | undefined }> =>
  struct({ version: u8, body: when(ref("version"), body, (version) => version > 1) });
parse(versioned(u8), "");
const gated = <Name extends string>(name: Name) => when(ref(name), u8, (n) => n > 1);
parse(struct({ n: u8, b: gated("n") }), "");

// A test that is right for a bigint as well as for a number needs no annotation, nor does one on a generic field.
parse(struct({ n: u64be, b: when(ref("n"), u8, (n) => n > 0), c: when(ref("n"), u8, (n) => Number(n) === 1) }), "");
const generic = <T extends number>(field: Parser<T>) =>
  parse(struct({ field, b: when(ref("field"), u8, (n) => n > 0) }), "");
generic(u8);
parse(struct({ n: u8, b: when(ref("n"), u8, (n) => n === 1 || n === 2) }), "");
