import { expect, test } from "vitest";
import { bothWays, encodeError, error, hex } from "../../test/harness.js";
import { bitfields, cstring, ref, struct, take, u8, u64be, when } from "../index.js";

test("a ref's function gets a bigint as a number, unless that would round it", () => {
  const odd = struct({ n: u64be, bit: ref("n", (n) => n & 1) });
  bothWays(odd, "00 1f ff ff ff ff ff ff", { n: 2n ** 53n - 1n, bit: 1 });
  expect(error(odd, "80 00 00 00 00 00 00 01").message).toMatch(/^bit: expected the field "n" to be a safe integer/);
  expect(encodeError(odd, { n: 2n ** 63n + 1n, bit: 0 }).path).toEqual(["bit"]);
});

test("a ref's function gets text and objects as they are, and a flag as 0 or 1", () => {
  bothWays(struct({ s: cstring, b: take(ref("s", (s) => s.length)) }), "41 00 07", { s: "A", b: hex("07") });
  const area = struct({ size: struct({ w: u8, h: u8 }), b: take(ref("size", ({ w, h }) => w * h)) });
  bothWays(area, "01 02 07 08", { size: { w: 1, h: 2 }, b: hex("07 08") });
  const flag = struct({ head: bitfields({ on: "flag", n: 7 }), copy: ref("head.on", (on) => on) });
  bothWays(flag, "80", { head: { on: true, n: 0 }, copy: 1 });
});

test("the test of when gets the field's own value", () => {
  bothWays(struct({ n: u64be, b: when(ref("n"), u8, (n) => n === 1n) }), "00000000 00000001 07", { n: 1n, b: 7 });
});
