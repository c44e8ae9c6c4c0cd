import { describe, test } from "vitest";
import { bothWays } from "../../test/harness.js";
import { WRAPPERS } from "../../test/random-grammar.js";
import { align, optional, preceded, ref, seq, skip, struct, tag, take, u8, when } from "../index.js";

const all = (parser) => Object.values(WRAPPERS).reduce((inner, wrap) => wrap(inner), parser);

describe.each([...Object.entries(WRAPPERS), ["all at once", all]])("%s does not change what encodes", (_, wrap) => {
  test("around a ref", () => {
    const field = wrap(ref("n"));
    bothWays(struct({ n: u8, p: skip(field), x: u8 }), "02 00 00 07", { n: 2, x: 7 });
    bothWays(struct({ n: u8, p: take(field) }), "01 07", { n: 1, p: Uint8Array.of(7) });
    bothWays(struct({ n: u8, x: when(field, u8) }), "01 07", { n: 1, x: 7 });
    bothWays(struct({ n: u8, x: when(field, u8) }), "00", { n: 0, x: undefined });
  });

  test("around padding", () => {
    bothWays(seq(u8, optional(wrap(align(4))), u8), "01 00 00 00 02", [1, undefined, 2]);
    bothWays(seq(u8, optional(wrap(skip(1)))), "01 00", [1, undefined]);
  });

  test("around what is dropped", () => {
    bothWays(preceded(wrap(tag("A")), u8), "41 07", 7);
    bothWays(preceded(wrap(skip(1)), u8), "00 07", 7);
    bothWays(preceded(wrap(optional(tag("A"))), u8), "07", 7);
    bothWays(preceded(wrap(seq(tag("A"), optional(tag("B")))), u8), "41 07", 7);
  });
});
