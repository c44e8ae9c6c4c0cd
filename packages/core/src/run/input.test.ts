import { expect, test } from "vitest";
import { encodeError, hex, withCompile } from "../../test/harness.js";
import { alt, constant, dispatch, encode, label, optional, ref, struct, succeed, tag, u8 } from "../index.js";

test("tags, constants and absent fields may be left out, and a ref still sees them", () => {
  const parser = struct({
    magic: label(tag([0xca]), "x"),
    version: constant(u8, 2),
    name: succeed("n"),
    body: dispatch(ref("version"), { 2: u8 }),
    more: optional(u8),
  });
  const given = Object.freeze({ body: { tag: 2, value: 7 } });
  for (const mode of ["never", "always"])
    expect(withCompile(mode, () => encode(parser, given))).toEqual(hex("ca 02 07"));
  expect(encodeError(parser, { ...given, version: 3 }).path).toEqual(["version"]);
});

test("a choice prefers the branch that needs nothing filled in", () => {
  const parser = alt(struct({ type: tag("a"), x: u8 }), struct({ type: tag("b"), y: u8 }), struct({ x: u8 }));
  expect(encode(parser, { x: 1 })).toEqual(hex("01"));
  expect(encode(parser, { y: 1 })).toEqual(hex("62 01"));
});
