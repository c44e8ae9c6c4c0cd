import * as b from "@bin/core";
import * as debug from "@bin/core/debug";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Grammar } from "../grammar/core.js";
import { applyEdits, lossNote } from "./apply.js";
import { changesBetween } from "./changes.js";
import { fromJson } from "./from-json.js";
import { jsonPieces } from "./to-json.js";

const { ref, struct, take, u8 } = b;
const grammarOf = (parser) => new Grammar("test", { main: b, debug }, parser);
const json = (value) => [...jsonPieces(value)].join("");

function edited(parser, bytes, changes) {
  const grammar = grammarOf(parser);
  const edits = Object.entries(changes).map(([path, json]) => ({ path, json }));
  const before = grammar.read(Uint8Array.from(bytes));
  const text = json(before.value);
  const { root, notes } = applyEdits(grammar, before, edits);
  expect(json(before.value)).toBe(text);
  return [[...root.bytes], ...notes];
}

test("JSON has bytes as hex and large integers as text, and comes back as it was", () => {
  const value = {
    a: Uint8Array.of(1, 255),
    b: [2n ** 53n, -(2n ** 53n) - 1n],
    c: Number.NaN,
    d: Int16Array.of(-1),
    e: new Map([["k", 1n]]),
    f: new Date(0),
    g: null,
  };
  expect(json(value)).toBe(
    '{"a":"01ff","b":[9007199254740992,"-9007199254740993"],"c":"NaN","d":[-1],"e":[["k",1]],"f":"1970-01-01T00:00:00.000Z","g":null}',
  );
  expect(fromJson(json(value), value)).toEqual(value);
  expect(json(Array(300).fill({ a: Buffer.of(1) }))).toBe(JSON.stringify(Array(300).fill({ a: "01" })));
  expect(fromJson('{"n":18446744073709551615,"s":"18446744073709551615"}', { n: 0n })).toEqual({
    n: 2n ** 64n - 1n,
    s: "18446744073709551615",
  });
});

test("a plain length is mended too, unless the user has set it", () => {
  const parser = struct({ size: u8, body: struct({ data: take(ref("size", (size) => size - 1)) }) });
  expect(edited(parser, [2, 9], { "body.data": '"0102"' })).toEqual([[3, 1, 2], "size was set to 3 to agree"]);
  expect(() => edited(parser, [2, 9], { size: "5" })).toThrow("EncodeError: body.data: expected a length that is 4");
});

test("hex is taken for bytes in a field that was absent, and in a list that was empty", () => {
  const parser = struct({ has: u8, key: b.when(ref("has"), take(2)), list: b.array(take(1), u8) });
  expect(edited(parser, [0, 0], { has: "1", key: '"0aff"', list: '["07","08"]' })).toEqual([[1, 10, 255, 2, 7, 8]]);
  expect(() => edited(parser, [0, 0], { list: '["zz"]' })).toThrow("list[0]: expected a Uint8Array");
});

test("an edit reaches through an onDemand field", () => {
  const parser = struct({ x: b.onDemand(b.sized(u8, struct({ n: u8 }))), y: b.onDemand(b.sized(1, u8)) });
  expect(edited(parser, [1, 2, 3], { "x.n": '"0x10"' })).toEqual([[1, 16, 3]]);
});

test("the bytes that allowRest has passed over are kept", () => {
  expect(
    edited(b.allowRest(struct({ a: b.sized(2, b.allowRest(struct({ n: u8 }))) })), [1, 2, 3], { "a.n": "9" }),
  ).toEqual([[9, 2, 3]]);
});

const mixed = struct({
  size: b.derived(u8),
  list: b.typedArray(u8, ref("size")),
  twice: b.computed(["size"], (size) => 2 * size),
  f: b.f16be,
});

test.for([
  [{ size: "2" }, "size cannot be set. It is worked out"],
  [{ twice: "9" }, "twice cannot be set"],
  [{ "list[0]": "256" }, "256 does not fit"],
  [{ list: "[1,-1]" }, "-1 does not fit"],
  [{ list: '"0g"' }, "pairs of hex digits"],
  [{ "list[1]": "1" }, "there is no list[1]: list has 1 item"],
  [{ "__proto__.x": "1" }, "the file has list, twice, f"],
])("%j is refused", ([changes, message]) => expect(() => edited(mixed, [1, 7, 0, 0], changes)).toThrow(message));

test("what the user would not expect is told", () => {
  expect(edited(mixed, [1, 7, 0, 0], { f: "0.1" })[1]).toBe("f was given 0.1, and reads back as 0.0999755859375");
  const grammar = grammarOf(struct({ a: u8, _: b.skip(1) }));
  expect(lossNote(grammar, grammar.read(Uint8Array.of(1, 0)))).toBeUndefined();
  expect(lossNote(grammar, grammar.read(Uint8Array.of(1, 5)))).toContain("changes 1 byte");
});

test("bytes that have only moved are not changes", () => {
  const old = Uint8Array.from({ length: 200 }, (_, index) => index);
  const now = Uint8Array.of(
    ...old.with(3, 250).subarray(0, 50),
    251,
    252,
    ...old.subarray(50, 120),
    ...old.with(180, 253).subarray(130),
  );
  expect(changesBetween(old, now)).toEqual([
    { start: 3, end: 4 },
    { start: 50, end: 52 },
    { start: 172, end: 173 },
  ]);
});

test("the bytes that are not changes were all there before, in that order", () => {
  const bytes = fc.uint8Array({ max: 2, maxLength: 80, size: "max" });
  fc.assert(
    fc.property(bytes, bytes, bytes, bytes, (head, gone, added, tail) => {
      const [old, now] = [gone, added].map((middle) => Uint8Array.of(...head, ...middle, ...tail));
      const ranges = changesBetween(old, now);
      let next = 0;
      for (const byte of now.filter((_, at) => !ranges.some(({ start, end }) => start <= at && at < end))) {
        next = old.indexOf(byte, next) + 1;
        expect(next).toBeGreaterThan(0);
      }
    }),
  );
});
