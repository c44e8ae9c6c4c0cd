import fc from "fast-check";
import { expect, test } from "vitest";
import { run } from "../../../test/harness.js";
import { GrammarError, safeParse } from "../../index.js";
import { pattern } from "../index.js";

function messageOf(text, pins) {
  try {
    // One that ends inside a byte is refused only when it is run, since it may yet be put inside bitwise.
    safeParse(pattern(text, pins), "");
  } catch (error) {
    expect(error).toBeInstanceOf(GrammarError);
    return error.message;
  }
  return expect.unreachable("the pattern should be refused");
}

// The § marks where the caret belongs.
test.each([
  ["§a:8", /expected "<<"/],
  ["<<a:8§", /found the end/],
  ["<<a,§>>", /expected a segment/],
  ["<<a>> §b", /nothing after/],
  ["<<a §b>>", /"," or ">>"/],
  ["<<a:§>>", /a number or a variable/],
  ["<<a:8/§intger>>", /unknown type "intger"/],
  ["<<a/§constructor>>", /unknown type/],
  ["<<a/binary-§size(4)>>", /before the slash/],
  ["<<a/big-§little>>", /given twice/],
  ["<<a:1/bits-§unit:8>>", /given twice/],
  ["<<a:1/unit:§257>>", /1 to 256/],
  ["<<§a/unit:8>>", /needs a size/],
  ["<<a:§8/utf8>>", /no size/],
  ["<<a:§1/grapheme>>", /no size/],
  ["<<§a:8/string-unit:1>>", /multiple of 8/],
  ["<<a:§24/float>>", /16, 32 or 64/],
  ["<<§a/binary, b>>", /only the last/],
  ["<<a:3§>>", /3 bits over; add _:5/],
  ["<<n, a:(n*8+1)§>>", /1 bit over/],
  ["<<a:3, §b/binary>>", /whole bytes/],
  ["<<a:§n, n>>", /no earlier segment binds n/],
  ["<<_, a:§_>>", /no earlier segment/],
  ["<<n, a:n§*8>>", /needs parentheses/],
  ["<<n, a:(n§>>", /an operator/],
  ["<<n, a:(§eval(n))>>", /unknown function/],
  ["<<n, §(n+1)>>", /cannot depend/],
  ["<<§(1 div 0)>>", /no value/],
  ["<<§1/binary>>", /cannot have the type/],
  ["<<§16#fg>>", /not a number/],
  ["<<§1e3/float>>", /not a number/],
  ['<<§"abc>>', /no closing quote/],
  ['<<"a§\\xg">>', /bad escape/],
  ['<<"§\\x{d800}">>', /not a Unicode character/],
  ["<<a:§:8>>", /a number or a variable/],
  ["<<a§;>>", /unexpected ";"/],
  ["<<§^missing>>", /needs a value/],
  ["<<§^toString>>", /needs a value/],
  ["<<§^bad>>", /must be well-formed/],
  ["<<§^key:16>>", /try \/binary/],
  ["<<§^vast:64>>", /pass a bigint/],
])("%s", (marked, reason) => {
  const text = marked.replace("§", "");
  const [first, line, caret] = messageOf(text, { bad: null, key: "ab", vast: 2 ** 63 }).split("\n");
  expect(first).toMatch(reason);
  expect(first).toContain(`(column ${marked.indexOf("§") + 1})`);
  expect([line, caret]).toEqual([text, `${" ".repeat(marked.indexOf("§"))}^`]);
});

test("of many lines, the faulty one is shown, with its tabs and without its control characters", () => {
  expect(messageOf("<<a,\n\tb:(c), % \x1b[2J\nd>>").split("\n")).toEqual([
    expect.stringContaining("(line 2, column 5)"),
    "\tb:(c), % \ufffd[2J",
    "\t   ^",
  ]);
});

test("an expression without end is refused, and does not exhaust the stack", () => {
  expect(messageOf(`<<a:${"(".repeat(1e5)}>>`)).toMatch(/at most 256 terms/);
  expect(messageOf(`<<a:(${"1+".repeat(1e5)}1)>>`)).toMatch(/at most 256 terms/);
});

test("any text gives a working parser or a GrammarError", () => {
  const word = fc.constantFrom(
    ...'a b _ _a ^p 1 8 1.5 -1 "x" $, : : / , , ( ) * - % \n \\ bits float utf8 string grapheme'.split(" "),
  );
  fc.assert(
    fc.property(fc.array(word, { maxLength: 7 }), fc.uint8Array({ maxLength: 4 }), (words, bytes) => {
      try {
        run(pattern(`<<${words.join("")}>>`, { p: "x" }), bytes);
      } catch (error) {
        if (!(error instanceof GrammarError && error.message.endsWith("^"))) throw error;
      }
    }),
    { numRuns: 3000 },
  );
});
