import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hex, withCompile } from "../../test/harness.js";
import { GrammarError, safeParse, u16be } from "../index.js";
import { clause, match, matcher, otherwise, pattern } from "./index.js";

describe.each(["never", "always"])("compile: %s", (mode) => {
  const check = (name, body) => test(name, () => withCompile(mode, body));

  check("takes the first case that matches the whole input and passes its guard", () => {
    const classify = (input, limit) =>
      match(
        hex(input),
        clause(
          "<<1, n>>",
          ({ n }) => n > limit,
          ({ n }) => `big ${n}`,
        ),
        clause("<<1, n>>", ({ n }) => `small ${n}`),
        clause("<<1, n, more/binary>>", ({ more }) => more.length),
        clause(pattern("<<^limit>>", { limit }), () => "the limit"),
        clause(u16be, (n) => n),
        otherwise((bytes) => bytes),
      );
    expect([classify("0109", 5), classify("0109", 9), classify("010900", 5)]).toEqual(["big 9", "small 9", 1]);
    expect([classify("05", 5), classify("05", 6), classify("0200", 5)]).toEqual(["the limit", hex("05"), 512]);
  });

  check("without a fallback, throws the furthest failure", () => {
    const read = matcher(
      clause("<<1, a:16>>", () => 1),
      clause(
        "<<2, b>>",
        ({ b }) => b > 0,
        () => 2,
      ),
    );
    expect(() => read(hex("0100"))).toThrow("a: needed 2 bytes at offset 0x1");
    expect(() => read(hex("020100"))).toThrow("bytes are left over");
    expect(() => read(hex("0200"))).toThrow("passes the guard");
  });

  check("guards and handlers may match again with the same patterns, or throw", () => {
    const sum = (bytes) =>
      match(
        bytes,
        clause(
          "<<n, tail/binary>>",
          ({ n, tail }) => sum(tail) >= 0 && n === 0xff,
          () => expect.unreachable("boom"),
        ),
        clause(
          "<<n, tail/binary>>",
          ({ n }) => n === bytes[0],
          ({ n, tail }) => n + sum(tail),
        ),
        otherwise(() => 0),
      );
    expect(() => sum(hex("01ff"))).toThrow("boom");
    expect(sum(hex("010203"))).toBe(6);
  });

  check("agrees with trying each pattern in turn", () => {
    const head = fc.constantFrom("v:4, 0:2", "w:4, 1:2", "v:4, k:2", "0:4, k:2", "n:2, _:n, _:(4-n)");
    const tail = fc.constantFrom("x:2", "0:2", "1:2, y", "x:2, y:x/binary", "x:2, x", "r/bits");
    const anyCase = fc.tuple(head, tail, fc.constantFrom(undefined, true, false));
    const input = fc
      .array(fc.constantFrom(0, 1, 2, 4, 5, 0x11, 0x41), { maxLength: 3 })
      .map((list) => Uint8Array.from(list));
    fc.assert(
      fc.property(fc.array(anyCase, { maxLength: 9, size: "max" }), input, (clauses, bytes) => {
        const texts = clauses.map(([first, second]) => `<<${first}, ${second}>>`);
        const results = texts.map((text) => safeParse(pattern(text), bytes));
        const index = results.findIndex((result, at) => result.ok && clauses[at][2] !== false);
        const cases = clauses.map(([, , passes], at) => {
          const handler = (value) => [at, value];
          return passes === undefined ? clause(texts[at], handler) : clause(texts[at], () => passes, handler);
        });
        expect(
          match(
            bytes,
            ...cases,
            otherwise(() => [-1, undefined]),
          ),
        ).toEqual([index, results[index]?.value]);
      }),
      { numRuns: 300 },
    );
  });
});

test("a shared header is decoded once, whatever its fields are called and however many guards fail", () => {
  const headers = [];
  const refuse = (value) => headers.push(Object.values(value)[0]) < 0;
  const read = matcher(
    clause("<<a:2/binary, n:4, _:4>>", refuse, () => 0),
    clause("<<b:2/binary, m:4, 9:4>>", refuse, () => 1),
    clause("<<c:2/binary, n:4, _/bits>>", ({ c }) => c),
  );
  const header = withCompile("always", () => read(hex("aabb19")));
  expect(headers.map((seen) => seen === header)).toEqual([true, true]);
});

test("bad cases are refused, even if an earlier one matches", () => {
  expect(() => match("")).toThrow(GrammarError);
  expect(() => match("", ["<<>>", () => 1])).toThrow("takes clause(...)");
  expect(() =>
    match(
      "",
      clause("<<>>", () => 1),
      clause("<<a:>>", () => 2),
    ),
  ).toThrow("column 5");
  expect(() => clause("<<>>")).toThrow("must be a function");
});
