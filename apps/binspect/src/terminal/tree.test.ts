import * as b from "@bin/core";
import { inspect } from "@bin/core/debug";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { Field } from "../tree/field.js";
import { TreePrinter } from "./tree.js";

function printed(parser, bytes, { width = 80, depth = Infinity, keys = [] } = {}) {
  const top = new Field(inspect(parser, bytes).root).towards(keys);
  return [...new TreePrinter(top, depth, { width, hasColour: false }).lines()].map((line) => line.slice(0, -1));
}
const names = (lines) => lines.map((line) => line.slice(27));

test("bits, and offsets in decoded bytes", () => {
  const decode = (bytes) => bytes.map((byte) => ~byte);
  const parser = b.struct({ a: b.u8, z: b.within(b.rest, b.bitfields({ on: "flag", n: 10, pad: 5 }), { decode }) });
  expect(printed(parser, Uint8Array.of(1, 0x7f, 0x9f))).toEqual([
    " 0000   01                 a = 1",
    " 0001                      z (decodes to 2 bytes)",
    "+0000   1.......             on = true",
    "+0000.1 .0000000 011.....    n = 3",
    "+0001.3 ...00000             pad = 0",
  ]);
});

test("a long list is folded, and a depth or a path narrows the tree", () => {
  const parser = b.struct({ list: b.array(b.struct({ n: b.u8 }), b.u16be) });
  const bytes = b.encode(parser, { list: Array.from({ length: 9000 }, (_, n) => ({ n: n % 256 })) });
  expect(names(printed(parser, bytes, { depth: 2 })).slice(-4)).toEqual([
    "  [7] = { n: 7 }",
    "  … 8,990 more items",
    "  [8998] = { n: 38 }",
    "  [8999] = { n: 39 }",
  ]);
  expect(names(printed(parser, bytes, { keys: ["list", 5000] }))).toEqual(["list[5000]", "  n = 136"]);
});

test.for([20, 40, 61, 100])("no line is wider than %i columns, or can act on a terminal", (width) => {
  const hostile = "\x1b[2J\x9b\u202e\r漢字".repeat(20);
  const parser = b.struct({ [hostile]: b.utf8(b.u16be), wide: b.utf8(b.rest) });
  const lines = printed(parser, b.encode(parser, { [hostile]: hostile, wide: "漢".repeat(99) }), { width });
  expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
  expect(lines.join("")).toMatch(/^[ -~…漢字]+$/);
});

test("the bytes at the end are not called unread if pointers may lead there", () => {
  const parser = b.struct({ gap: b.skip(1), n: b.at(b.u8, b.u8), _: b.skip(b.rest) });
  expect(
    names(printed(parser, Uint8Array.of(0, 3, 0, 7), { width: 99 })).filter((line) => /passed/.test(line)),
  ).toEqual(["gap (1 byte passed over)", "_ (2 bytes passed over, but for what pointers read there)"]);
});

test("pointers that form a cycle end", () => {
  const node = b.struct({
    to: b.u8,
    next: b.onDemand(
      b.at(
        b.ref("to"),
        b.lazy(() => node),
      ),
    ),
  });
  expect(printed(node, Uint8Array.of(0)).at(-1)).toContain("next (by pointer, as at next)");
});
