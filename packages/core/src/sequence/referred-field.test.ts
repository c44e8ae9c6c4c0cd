import { expect, test } from "vitest";
import { bothWays, encodeError, hex, withCompile } from "../../test/harness.js";
import { LOSSY } from "../../test/random-grammar.js";
import * as core from "../index.js";

const { cstring, encode, f16be, map, offset, parse, ref, rest, seq, sized, skip, struct, take, u8, when } = core;

const doubled = map(u8, ...LOSSY.doubled);
const padding = (name) => skip(ref(name, (n) => -n & 3));

function writes(parser, value, bytes) {
  for (const mode of ["never", "always"]) expect(withCompile(mode, () => encode(parser, value))).toEqual(hex(bytes));
}

test("a ref to an offset sees where the field now lies", () => {
  const record = struct({ s: cstring, here: offset, pad: padding("here"), x: u8 });
  writes(record, { ...parse(record, hex("41 00 00 00 07")), s: "AB" }, "41 42 00 00 07");
  expect(parse(record, hex("41 42 00 00 07"))).toEqual({ s: "AB", here: 3, x: 7 });

  const inner = struct({
    head: struct({ s: cstring, here: core.label(offset, "x") }),
    pad: padding("head.here"),
    x: u8,
  });
  writes(inner, { head: { s: "AB", here: 2 }, x: 7 }, "41 42 00 00 07");
  const chosen = struct({
    s: cstring,
    here: offset,
    pad: core.flatMap(
      u8,
      () => padding("here"),
      () => 9,
    ),
  });
  writes(chosen, { s: "AB", here: 2 }, "41 42 00 09 00");
});

test("an offset allows for a prefix that grows", () => {
  const framed = sized(core.uleb128, struct({ body: take(200), here: offset, pad: padding("here"), x: u8 }));
  const read = parse(framed, encode(framed, { body: new Uint8Array(200), here: 0, x: 7 }));
  expect(read).toMatchObject({ here: 202, x: 7 });
});

test("what depends on a rounded value sees it as a reader will", () => {
  const body = struct({ n: doubled, body: take(ref("n")) });
  expect(encodeError(body, { n: 3, body: hex("010203") }).path).toEqual(["body"]);
  writes(body, { n: 3, body: hex("0102") }, "01 0102");
  expect(encodeError(struct({ x: f16be, y: when(ref("x"), u8, (x) => x > 1) }), { x: 1.0001, y: 1 }).path).toEqual([
    "y",
  ]);
  expect(encodeError(struct({ n: core.u64be, y: when(ref("n"), u8, (n) => n === 1) }), { n: 1, y: 1 }).path).toEqual([
    "y",
  ]);

  const steps = {
    initial: 0,
    item: (last) =>
      map(
        u8,
        (n) => last + 2 * n,
        (x) => (x - last) >> 1,
      ),
    next: (_, x) => x,
  };
  writes(core.unfold(steps, rest), [3, 6, 9, 12], "01 02 01 02");
  const chosen = core.flatMap(doubled, take, (bytes) => bytes.length);
  bothWays(chosen, "01 0102", hex("0102"));
  expect(encodeError(seq(chosen, u8), [hex("010203"), 4]).path).toEqual([0]);
});

test.each([
  ["a length", take(doubled), hex("010203")],
  ["a region's size", sized(doubled, rest), hex("010203")],
  ["a selector", core.dispatch(doubled, { 2: u8, 3: cstring }), { tag: 3, value: "" }],
  ["a checksum", core.checksummed(u8, doubled, ([byte]) => byte), 3],
  ["a constant", core.constant(doubled, 3), 3],
  ["a code", core.enumeration(doubled, { two: 2, three: 3 }), "three"],
  ["a value that would fail its test", core.refine(doubled, (n) => n > 2), 3],
  ["an item that would end its run", core.repeatUntil(doubled, (n) => n === 0), [1, 0]],
])("%s is not rounded", (_, parser, value) => {
  expect(encodeError(parser, value).kind).toBe("mismatch");
});
