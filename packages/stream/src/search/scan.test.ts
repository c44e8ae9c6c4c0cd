import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bytes, collect, peer, reusing, settle, text } from "../../test/sources.js";
import * as portable from "../index.js";
import * as underNode from "../node/main-entry.js";

function naive(input, patterns) {
  const matches = [];
  for (const [pattern, needle] of patterns.entries()) {
    const find = (from) => Buffer.from(input.buffer).indexOf(Buffer.from(needle), from);
    for (let offset = find(0); offset >= 0; offset = find(offset + 1)) matches.push({ offset, pattern });
  }
  return matches.sort((a, b) => a.offset - b.offset || a.pattern - b.pattern);
}

test("Node's entry has the same exports", () => {
  expect(Object.keys(underNode).sort()).toEqual(Object.keys(portable).sort());
});

describe.each([
  ["portable", portable.scan],
  ["under Node", underNode.scan],
])("scan, %s", (_name, scan) => {
  test("finds what indexOf finds, in order, however the bytes are cut", async () => {
    const list = (minLength, maxLength) => fc.array(fc.nat(2), { minLength, maxLength, size: "max" });
    const patterns = fc
      .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(1, 6))
      .chain(([least, maxLength]) => fc.array(list(least, 6), { minLength: 1, maxLength }));
    await fc.assert(
      fc.asyncProperty(
        list(0, 600),
        patterns,
        fc.array(fc.nat(700), { maxLength: 3 }),
        async (data, needles, sizes) => {
          const input = Uint8Array.from(data);
          expect(await collect(scan(reusing(input, [...sizes, 1]), needles))).toEqual({
            values: naive(input, needles),
          });
        },
      ),
      { numRuns: 250 },
    );
  });

  test("finds patterns longer than a chunk, and than the automaton's table", async () => {
    const long = text(`${"ab".repeat(4000)}c`);
    const input = text(`${"ab".repeat(4500)}c${"ab".repeat(4000)}cab`);
    for (const patterns of [[long], [long, text("bc"), long.subarray(0, 7990)]]) {
      expect((await collect(scan(reusing(input, [999]), patterns))).values).toEqual(naive(input, patterns));
    }
  });

  test("yields a match as soon as none can come before it", async () => {
    expect((await scan(peer(text("..ab")), ["ab", "abc", "a long one"]).next()).value).toEqual({
      offset: 2,
      pattern: 0,
    });
    let yielded = false;
    scan(peer(text("..ab")), ["abc", "ab"])
      .next()
      .then(() => (yielded = true));
    await settle();
    expect(yielded).toBe(false);
  });

  test("delivers held matches before the source's error", async () => {
    function* failing() {
      yield text("ab");
      throw new Error("reset");
    }
    expect(await collect(scan(failing(), ["abc", "b"]))).toEqual({
      values: [{ offset: 1, pattern: 1 }],
      error: new Error("reset"),
    });
  });

  test("closes the source on break", async () => {
    const source = peer(text("aa"));
    for await (const _ of scan(source, "a")) break;
    expect(source.closed).toBe(1);
  });

  test("refuses a bad pattern", () => {
    expect(() => scan([], ["a", bytes()])).toThrow("scan: pattern 1 is empty");
    expect(() => scan([], [[256]])).toThrow(/0 to 255/);
    expect(() => scan([], [/a/])).toThrow(/must be bytes/);
    expect(() => scan([], new Uint8Array(5 << 20))).toThrow(/at most/);
  });
});
