// Specs of our own, with the official compiler as their judge.
import { deflateSync } from "node:zlib";
import { encode, parse } from "@bin/core";
import { concat, fromHex } from "@bin/core/bytes";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { sized } from "../../../testing/size.js";
import { toTypeScript } from "../src/index.js";
import { Project } from "./load.js";
import { attempt, differences, officialParser } from "./official.js";
import { randomInput, randomSpec } from "./random-spec.js";

const project = new Project();
afterAll(() => project.remove());

/** Returns how many of the inputs were read. One with no pointers must encode to the same bytes. */
async function judge(text, inputs) {
  const modules = toTypeScript(text);
  project.save(modules);
  const [exported, official] = [await project.load(modules), await officialParser(text)];
  const grammar = exported[0].default;
  return inputs.filter((bytes) => {
    const [theirs, ours] = [attempt(() => official(bytes)), attempt(() => parse(grammar, bytes))];
    expect(ours.error?.name, text).toBe(theirs.error && "ParseError");
    if (ours.error) return false;
    expect(differences(theirs.value, ours.value, exported), text).toEqual([]);
    if (!/\bpos"?:/.test(text)) expect(encode(grammar, ours.value), text).toEqual(bytes);
    return true;
  }).length;
}

const packed = deflateSync("one\0two\0");

const CASES = {
  "switches on text, bytes, an enum and an expression": [
    `seq:
  - { id: word, type: str, size: 1, encoding: ASCII }
  - { id: raw, size: 1 }
  - { id: kind, type: u1, enum: kind }
  - { id: a, type: { switch-on: word, cases: { '"A"': u1, '".."': u2, _: s1 } } }
  - { id: b, type: { switch-on: raw, cases: { '[1]': u2, '[2]': u8 } } }
  - { id: c, size: 2, type: { switch-on: kind, cases: { 'kind::pair': pair } } }
  - { id: d, type: { switch-on: a, cases: { 'word.length': u1, 300: u4 } } }
types: { pair: { seq: [{ id: x, type: u1 }] } }
enums: { kind: { 1: pair, 0x1ff: unreachable } }`,
    ["41 01 01 01 0203 0405 06", "42 02 09 ff 0100000000000000 0405"],
  ],
  "text and its terminators": [
    `seq:
  - { id: a, type: strz, encoding: UTF-16BE }
  - { id: b, type: strz, size: 4, encoding: utf8 }
  - { id: c, type: str, size: 3, pad-right: 0x20, encoding: ASCII }
  - { id: d, type: str, terminator: 0x2c, consume: false, encoding: ISO-8859-2 }
  - { id: e, type: str, size-eos: true, encoding: SJIS }
instances:
  f: { value: '(b + c.reverse).substring(1, 4) + f"{d.length}" + "1f".to_i(16).to_s' }`,
    ["0041 0100 0000 c3a900ff 414220 b1 2c 82a0"],
  ],
  "bits that run on from one type to the next, in both orders": [
    `seq:
  - { id: threes, type: three, repeat: expr, repeat-expr: 3 }
  - { id: rest, type: b7 }
  - { id: low, type: b4le }
  - { id: high, type: b12le }
  - { id: spare, type: b1 }
  - { id: byte, type: u1 }
types: { three: { seq: [{ id: on, type: b1 }, { id: n, type: b2 }] } }`,
    ["a5 c3 21 43 ff 07"],
  ],
  "items that look at the earlier ones, and at their parameters": [
    `seq:
  - { id: steps, type: 'step(_index == 0 ? 1 : steps[_index - 1].base + steps.last.add)', repeat: until, repeat-until: _.add == 0 }
  - { id: tails, type: tail, repeat: expr, repeat-expr: 2 }
types:
  step: { params: [{ id: base, type: u4 }], seq: [{ id: add, type: u1 }], instances: { sum: { value: base + add } } }
  tail: { seq: [{ id: bytes, size: _parent.tails.size + 1 }] }`,
    ["02 03 00 aa bbcc"],
  ],
  "a struct as an argument, and another parent": [
    `seq:
  - { id: n, type: u1 }
  - { id: a, type: middle }
  - { id: b, type: takes(_root) }
types:
  middle: { seq: [{ id: n, type: u1 }, { id: leaf, type: leaf, parent: _parent }] }
  leaf: { seq: [{ id: bytes, size: _parent.n }] }
  takes: { params: [{ id: top, type: sample }], seq: [{ id: bytes, size: top.n }], instances: { size: { value: top._io.size } } }`,
    ["02 09 aabb ccdd"],
  ],
  "a compressed table of names": [
    `seq:
  - { id: at, type: u1 }
  - { id: table, size-eos: true, process: zlib, type: table }
types: { table: { seq: [] } }
instances:
  name: { io: table._io, pos: at, type: strz, encoding: ASCII }
  broken: { pos: 1000, type: u1 }
  either: { value: 'at > 9 ? broken : 7' }`,
    [concat([4], packed)],
  ],
  "casts, sizes, methods and literals": [
    String.raw`seq:
  - { id: magic, contents: [0x4b, "S"] }
  - { id: version, type: u1, valid: 1 }
  - { id: kind, type: u1, enum: kind, valid: { any-of: ["kind::pair", "kind::one"] } }
  - { id: body, type: { switch-on: kind, cases: { "kind::pair": pair, "kind::one": u1 } } }
  - { id: boxed, size: 3, type: box }
  - { id: absent, type: u1, if: version > 1 }
  - { id: raw, size: _io.size - _io.pos - 1 }
  - { id: last, type: u1 }
types: { pair: { seq: [{ id: x, type: u1 }, { id: y, type: u1 }] }, box: { seq: [{ id: n, type: u2 }] } }
enums: { kind: { 1: pair, 2: one } }
instances:
  sum: { value: body.as<pair>.x + body.as<pair>.y + kind.to_i + (version > 0).to_i }
  sizes: { value: "[sizeof<pair>, bitsizeof<b3>, magic._sizeof, boxed._io.pos, boxed._io.size]" }
  ends: { value: "[raw.first, raw.min, raw.max, sizes.last]" }
  floats: { value: "(-1.5 * last + .5).to_i" }
  text: { value: 'raw.to_s("ASCII") + "\t\101\u00e9"' }
  orders: { value: "[raw == [0x62, 0x61], raw != magic, raw < magic, boxed._io.eof]" }
  named: { value: last - 2, enum: kind }
  unnamed: { value: absent, enum: kind }`,
    ["4b53 01 01 0203 040506 6261 04"],
  ],
  "fields that are missing": [
    `seq:
  - { id: n, type: u1, if: false }
  - { id: a, size: n }
  - { id: b, type: u1, if: (n & 0x80) == 0 and not (n > 1) }`,
    ["07"],
  ],
};

test.for(Object.entries(CASES))("%s", async ([, [body, inputs]]) => {
  const bytes = inputs.map((input) => (typeof input === "string" ? fromHex(input) : input));
  expect(await judge(`meta: { id: sample, endian: le }\n${body}`, bytes)).toBe(inputs.length);
});

test("random specs", async () => {
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 20)), 20_011);
  let turn = 0;
  const below = (limit) => numbers[turn++ % numbers.length] % limit;
  const count = sized(6, 30);
  let read = 0;
  for (let index = 0; index < count; index++)
    read += await judge(
      randomSpec(below, index % 2 === 1),
      Array.from({ length: 6 }, () => randomInput(below)),
    );
  expect(read).toBeGreaterThan(count);
});

test("all of those modules pass a strict tsc", () => {
  project.save(toTypeScript(`meta: { id: sample }\n${CASES["fields that are missing"][0]}`));
  expect(project.typeErrors()).toEqual([]);
});
