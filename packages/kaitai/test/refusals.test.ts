import { expect, test } from "vitest";
import { SpecError, toTypeScript } from "../src/index.js";

function refusal(text) {
  try {
    toTypeScript(text);
  } catch (error) {
    if (error instanceof SpecError) return error;
    throw error;
  }
  return expect.unreachable("the spec should be refused");
}

const chain = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");

// Each starts on line 2.
test.each([
  ["seq:\n  - id: a\n    type: u2", 4, "`u2` needs a byte order"],
  ["seq:\n  - id: a\n    type: u1\n    sise: 2", 5, "the key `sise` has no meaning here"],
  [
    "seq:\n  - id: a\n    type: u1\n    repeat: expr\n    repeat_expr: 2",
    6,
    "`repeat-expr` is missing, and `repeat_expr` has no meaning here",
  ],
  ["seq:\n  - id: a\n    type: u1\n    repeat: expr", 5, "the key `repeat-expr` is missing"],
  ["seq: [{ id: a, type: t }]\ntypes: { t: { params: [{ id: n, type: u1 }] } }", 2, "takes 1 argument, not 0"],
  ["seq:\n  - { id: a, type: missing }", 3, "no type is called `missing`"],
  ["seq:\n  - { id: a, size: b }\n  - { id: b, type: u1 }", 3, "`a` needs `b`, which has not been read"],
  ["seq:\n  - { id: a, size: '\"two\"' }", 3, "expected an integer, found a string"],
  ["seq:\n  - { id: a, type: u1 }\n  - { id: a, type: u1 }", 4, "`a` is already defined on line 3"],
  ["seq:\n  - { id: a1, type: u1 }\n  - { id: a_1, type: u1 }", 4, "would both be called a1"],
  ["seq:\n  - { id: a, type: b3be }\n  - { id: b, type: b5le }", 4, "cannot share a byte"],
  ["seq:\n  - { id: a, size: 1, process: rot13 }", 3, "pass --external rot13"],
  ["seq:\n  - { id: a, type: strz, encoding: UTF-16 }", 3, "add its byte order"],
  ["seq:\n  - { id: a, size: 010 }", 3, "no leading zero"],
  ["instances:\n  a:\n    value: true && false", 4, "write `and`"],
  ["instances:\n  a:\n    value: true ? 1 : 2", 4, "put quotes around an expression"],
  ["instances:\n  a: { value: b }\n  b: { value: a }", 3, "`a` needs its own value"],
  ["instances:\n  a: { value: _index }", 3, "only for each item of a `repeat`"],
  ["instances:\n  a: { value: '[1, true]' }", 3, "an integer and a boolean cannot be mixed"],
  ["instances:\n  a: { value: 1.as<str> }", 3, "an integer cannot be a string"],
  ["instances:\n  a: { value: true.size }", 3, "there is no `size` in a boolean"],
  ["seq:\n  - { id: a, size-eos: true }\n  - { id: b, size: a._sizeof }", 4, "not the same for every input"],
  ["seq:\n  - { id: a, type: str, encoding: ASCII }", 3, "needs `size` or `size-eos` or `terminator`"],
  ["seq:\n  - { id: a, size: 1, process: xor }", 3, "xor takes one integer, or bytes"],
  ["enums:\n  e: { 1: a, 0x1: b }", 3, "has the number 1 twice"],
  ["-a: &a { type: u2 }\nseq:\n  - { id: a, <<: *a }", 2, "`u2` needs a byte order"],
  ["instances:\n  a: { type: u1 }", 3, "an instance with no `pos`"],
  [
    "seq: [{ id: a, type: t }]\ntypes:\n  t:\n    instances:\n      at: { value: _io.pos }",
    6,
    "depends on when it is used",
  ],
  [`instances:\n  a: { value: '${"(".repeat(5000)}1' }`, 3, "nests more than 100 deep"],
  [`instances:\n  a: { value: 1${" + 1".repeat(5000)} }`, 3, "nests more than 100 deep"],
  [`doc: ${"[".repeat(20_000)}`, 2, "nests more than 100 deep"],
  [
    `-a0: &a0 [1, 1]\n${chain(40, (at) => `-a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`)}`,
    undefined,
    "more than 200000 keys and values",
  ],
  [
    `types:\n${chain(200, (at) => `  t${at}: { seq: [{ id: a, type: t${(at + 1) % 200} }] }`)}`,
    104,
    "more than 100 deep",
  ],
  [`doc: ${"x".repeat(1 << 20)}`, 1, "at most 1048576 bytes"],
])("refusal %#", (body, line, reason) => {
  const error = refusal(`meta: { id: sample }\n${body}`);
  expect(error.reason).toContain(reason);
  expect(error.message).toMatch(new RegExp(`^<text>:${line ?? "\\d+"}:\\d+: `));
});

test("a message has no control character of the spec's", () => {
  expect(refusal('meta: { id: "a\\e[2J\\u200f" }').message).toContain("`a\\u001b[2J\\u200f`");
});
