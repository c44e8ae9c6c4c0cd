import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bothWays, chunkedOutcome, encodeError, error, hex, run, value } from "../../test/harness.js";
import { formatGrammar, trace } from "../debug/index.js";
import { Feed, MORE } from "../feed/index.js";
import { alt, array, encode, many, parse, preceded, ref, sized, struct, take, u8 } from "../index.js";
import { pattern } from "./index.js";

const text = (string) => new TextEncoder().encode(string);
const bits = (digits, bitLength) => ({ bytes: hex(digits), bitLength });
const matches = (source, input, pins) => run(pattern(source, pins), input).ok;

/** The bytes after `count` one bits, padded with zeros. */
function shifted(count, bytes) {
  const digits = "1".repeat(count) + Array.from(bytes, (byte) => byte.toString(2).padStart(8, "0")).join("");
  return Uint8Array.from(digits.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
}

describe("values", () => {
  test.each([
    ["<<>>", "", {}],
    ["<<a:4, b:12/signed>>", "1ffe", { a: 1, b: -2 }],
    ["<<a:12/little, b:4>>", "3412", { a: 0x134, b: 2 }],
    ["<<a:53, b:54, c:5>>", "ff".repeat(14), { a: 2 ** 53 - 1, b: 2n ** 54n - 1n, c: 31 }],
    ["<<a:1/unit:8, b:(8), c:0x8, d:2#1000>>", "01020304", { a: 1n, b: 2n, c: 3, d: 4 }],
    ["<<a:0, b:0/binary, c:0/bits, d:0/float>>", "", { a: 0, b: hex(""), c: bits("", 0), d: 0 }],
    ["<<a:3/bits, b:1/binary, c/bits>>", "bfe1", { a: bits("a0", 3), b: hex("ff"), c: bits("08", 5) }],
    ["<<a:3/binary-unit:4, b:4>>", "1234", { a: bits("1230", 12), b: 4 }],
    ["<<n, s:n/string, c/utf16-little>>", "02 c3a9 3dd800de", { n: 2, s: "é", c: 0x1f600 }],
    ["<<0xFF, 0b1010:4, 0o7:4, -1/signed, $a, 1.5:16/float>>", "ff a7 ff 61 3e00", {}],
    ['<<"ab":16/little, "é", "é"/utf8, "é"/binary>>', "61006200 e9 c3a9 c3a9", {}],
    ['<<n, "ab":n>>', "0c 061062", { n: 12 }],
    ["<<a:8, a:64, s:1/string, s:8/bits>>", "07 0000000000000007 78 78", { a: 7, s: "x" }],
    ["<<rem, size, b:(rem rem size)/binary>>", "0302ff", { rem: 3, size: 2, b: hex("ff") }],
    ["<<constructor, toString>>", "0102", { constructor: 1, toString: 2 }],
    ["<<_n:16, body:_n/binary>>", "0002 aabb", { body: hex("aabb") }],
    ["<<_:4, a:4, _:16/float, _/utf8, _:1/string, _pad:2/binary, _/binary>>", "07 0000 00 00 0000", { a: 7 }],
    ['% head\n<<\n  a, % "one", two\n  "%", $%,\r\n\tb\n>> % tail', "01 25 25 02", { a: 1, b: 2 }],
  ])("%s", (source, input, expected) => {
    expect(Object.entries(value(pattern(source), input))).toStrictEqual(Object.entries(expected));
    if (!Object.hasOwn(expected, "constructor")) bothWays(pattern(source), input, expected);
  });

  test.each([
    ["<<256>>", "00"],
    ["<<-1>>", "ff"],
    ["<<255/signed>>", "ff"],
    ["<<1.0>>", "01"],
    ['<<"€">>', "ac"],
    ["<<16#d800/utf16>>", "d8000000"],
    ["<<0.1:32/float>>", "3dcccccd"],
    ["<<f:16/float>>", "7c00"],
    ["<<_:32/float>>", "7fc00000"],
    ["<<a, a:16/float>>", "013c00"],
    ["<<a:4, a:4>>", "12"],
    ["<<n, _:(8 div n)>>", "00"],
    ["<<n, _:(n / 1)>>", "0800"],
    ["<<n, f:n/float>>", "0800"],
    ["<<n:4, a:n, _:4>>", "1000"],
    ["<<s/string>>", "c0af"],
    ["<<_/string>>", "ff"],
  ])("%s does not match %s", (source, input) => {
    expect(error(pattern(source), input).kind).toBe("mismatch");
  });

  test("aligned bytes are a view of the input", () => {
    const input = hex("010203");
    expect(parse(pattern("<<_, tail/binary>>"), input).tail.buffer).toBe(input.buffer);
  });

  test("sizes stay exact past 2^53 and past 32 bits", () => {
    const body = { body: hex("aa") };
    expect(value(pattern("<<_n:64, body:(_n rem 2)/binary>>"), "ffffffffffffffff aa")).toEqual(body);
    expect(value(pattern("<<_n:32, body:(_n * _n rem 2)/binary>>"), "ffffffff aa")).toEqual(body);
    expect(value(pattern("<<_n:40, body:((_n band 16#100000000) bsr 32)/binary>>"), "0100000000 aa")).toEqual(body);
  });
});

describe("at every bit offset, stated or computed", () => {
  test.each([
    ["x/grapheme, $!", text("👨‍👩‍👧‍👦!"), { x: "👨‍👩‍👧‍👦" }],
    ["x/grapheme, y/grapheme", text("e\u0301🇳🇿"), { x: "e\u0301", y: "🇳🇿" }],
    ["x:3/string", text("€"), { x: "€" }],
    ["x/utf8, y/utf32-little", hex("e282ac 00f60100"), { x: 0x20ac, y: 0x1f600 }],
    ["x:32/float-little, y:16/float", hex("0000c03f c000"), { x: 1.5, y: -2 }],
    ["k, x:k/binary", hex("02aabb"), { k: 2, x: hex("aabb") }],
    ["^key, ^id:16, x:^width", text(`${"k".repeat(40)}ab!`), { x: 33n }],
  ])("%s", (segments, bytes, expected) => {
    const pins = { key: "k".repeat(40), id: 0x6162, width: 8 };
    for (let n = 0; n < 8; n++) {
      const [lead, tail] = [2 ** n - 1, (8 - n) % 8];
      bothWays(pattern(`<<${lead}:${n}, ${segments}, 0:${tail}>>`, pins), shifted(n, bytes), expected);
      const computed = pattern(`<<n, lead:n, ${segments}, 0:(-n band 7)>>`, pins);
      bothWays(computed, Uint8Array.of(n, ...shifted(n, bytes)), { n, lead: BigInt(lead), ...expected });
    }
  });

  test("a shifted grapheme is the same as an aligned one", () => {
    const piece = fc.constantFrom(...["a", "\r", "\n", "\u0301", "\u200d", "👩", "🇳", "क", "्"].map(text), hex("e2"));
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 14 }), fc.integer({ min: 1, max: 7 }), (pieces, n) => {
        const bytes = Buffer.concat(pieces);
        const aligned = run(pattern("<<c/grapheme, _/bits>>"), bytes);
        expect(run(pattern(`<<_:${n}, c/grapheme, _/bits>>`), shifted(n, bytes)).value).toEqual(aligned.value);
      }),
    );
  });
});

describe("pins", () => {
  test("a signature of any length", () => {
    for (const signature of ["", "B", "BM", hex("424d1e"), [0x42, 0x4d], hex("424d").buffer, 0x42, 0x42n]) {
      expect(matches("<<^signature, _/binary>>", "424d1e00", { signature })).toBe(true);
    }
    for (const signature of ["MB", hex("424d1e0000"), 0x4d, 0x142, 66.5]) {
      expect(matches("<<^signature, _/binary>>", "424d1e00", { signature })).toBe(false);
    }
  });

  test("the value after a key", () => {
    const after = (name) => pattern('<<^name, ":", value/string>>', { name });
    bothWays(after("GITHUB"), text("GITHUB:github.com"), { value: "github.com" });
    expect(error(after("GIT"), text("GITHUB:github.com"))).toMatchObject({ offset: 3, expected: '":"' });
  });

  test("one character off the front", () => {
    bothWays(pattern("<<c/grapheme, rest/string>>"), text("🇳🇿kia ora"), { c: "🇳🇿", rest: "kia ora" });
  });

  test("with sizes and types", () => {
    bothWays(pattern("<<^k/utf16-little, ^f:16/float, ^b, x:5>>", { k: "é", f: 1.5, b: bits("a0", 3) }), "e9003e00a1", {
      x: 1,
    });
    bothWays(pattern("<<n, ^k:n/binary, ^g/grapheme>>", { k: "ab", g: "e" }), "02616265", { n: 2 });
    expect(matches("<<n, ^k:n/binary, _/binary>>", "016162", { k: "ab" })).toBe(false);
    expect(matches("<<^g/grapheme, _/binary>>", text("e\u0301"), { g: "e" })).toBe(false);
    bothWays(pattern("<<x:(byte_size(^k) + ^n)/binary>>", { k: "é", n: 1 }), "010203", { x: hex("010203") });
  });

  test("are data, whatever they hold", () => {
    fc.assert(
      fc.property(
        fc.oneof(fc.string({ unit: "grapheme" }), fc.constantFrom('", x>>', "`;throw 1//", "\\", "%")),
        (key) => {
          bothWays(pattern("<<^key, x>>", { key }), text(`${key}!`), { x: 33 });
        },
      ),
    );
  });

  test("are copied, and a changed one gives a new parser", () => {
    const key = Buffer.from("01", "hex");
    const first = pattern("<<^key>>", { key });
    expect(pattern("<<^key>>", { key })).toBe(first);
    key[0] = 2;
    expect(run(first, "01").ok).toBe(true);
    expect(matches("<<^key>>", "02", { key })).toBe(true);
  });
});

describe("errors", () => {
  test.each([
    ["<<a, size:16>>", "0102", "size: needed 2 bytes at offset 0x1, but the input ends after 1"],
    ["<<_, 4:4, _:4>>", "0060", "expected 4 at offset 0x1, found 6"],
    ['<<"RIFF">>', "5258", 'expected "RIFF" at offset 0x0, found <52 58>'],
    ["<<a:4, a:4>>", "12", "a: expected 1 again at offset 0x0, found 2"],
    [
      "<<n, body:(n-5)/binary>>",
      "01",
      "body: expected the size (n-5) to be a whole number, 0 or more, at offset 0x1, found -4",
    ],
    ["<<_:4, c/utf8, _:4>>", "0ff0", "c: expected a UTF-8 character at offset 0x0"],
  ])("%s on %s", (source, input, message) => {
    expect(error(pattern(source), input).message).toBe(message);
  });

  test.each(["x:n/binary", "x:n", "x:n/bits", "x:n/string", "_:4, x:n/binary, _:4", "x:(n*n*n)/unit:256"])(
    "a vast size in %s is refused before anything is made",
    (segments) => {
      const parser = pattern(`<<n:64, ${segments}>>`);
      const input = hex("fffffffffffffff8 0000");
      expect(error(parser, input, { maxBuffer: Infinity })).toMatchObject({ kind: "truncated", path: ["x"] });
      expect(chunkedOutcome(parser, input, [1]).error).toMatchObject({ kind: "limit", path: ["x"] });
    },
  );

  test("a vast shift is no match", () => {
    for (const input of ["3fffffff", "000fff00"]) {
      expect(error(pattern("<<n:32, x:(1 bsl n)>>"), input)).toMatchObject({ kind: "mismatch", path: ["x"] });
    }
  });

  test.each([
    ["<<x:4, _:4>>", { x: 16 }],
    ["<<x>>", { x: -1 }],
    ["<<x/signed>>", { x: 128 }],
    ["<<x:7, _:1>>", { x: 1.5 }],
    ["<<x>>", {}],
    ["<<x:65, _:7>>", { x: 2n ** 65n }],
    ["<<n, x:n>>", { n: 8, x: 256n }],
    ["<<n:64, x:n>>", { n: 2n ** 60n, x: 0n }],
    ["<<x:16, x:8>>", { x: 256 }],
    ["<<x/float>>", { x: NaN }],
    ["<<_:4, x:16/float, _:4>>", { x: 1e6 }],
    ["<<x/utf16>>", { x: 0xd800 }],
    ["<<n, x:n/binary>>", { n: 2, x: hex("01") }],
    ["<<n:4, x:n/binary, _:4>>", { n: 2, x: hex("01") }],
    ["<<n, x:(n-1)/binary>>", { n: 0, x: hex("") }],
    ["<<_n, x:_n/binary>>", { x: 5 }],
    ["<<x:3/bits, _:5>>", { x: bits("ff", 3) }],
    ["<<_:4, x/bits>>", { x: bits("ff", 8) }],
    ["<<x/binary-unit:16>>", { x: hex("01") }],
    ["<<_:4, x/grapheme, _:4>>", { x: "ab" }],
  ])("%s does not encode %o", (source, misfit) => {
    expect(encodeError(pattern(source), misfit)).toMatchObject({ kind: "mismatch", path: ["x"] });
  });

  test("encode refuses ragged sizes, a literal that cannot match, and a dropped variable that it cannot tell", () => {
    expect(encodeError(pattern("<<n, x:n>>"), { n: 3, x: 0n }).message).toMatch(/whole bytes/);
    expect(encodeError(pattern("<<256>>"), {}).kind).toBe("mismatch");
    expect(encodeError(pattern("<<_n, x:(_n*2)/binary>>"), { x: hex("") }).kind).toBe("one-way");
  });
});

describe("as an ordinary parser", () => {
  test("it nests, and its fields can be referred to", () => {
    const file = struct({
      head: preceded(pattern('<<"P">>'), pattern("<<kind:4, size:4>>")),
      body: take(ref("head.size")),
      pairs: array(pattern("<<a:3, b:5>>"), u8),
      name: sized(u8, pattern("<<c/grapheme, more/string>>")),
    });
    bothWays(file, "50 11 aa 01 21 02 6162", {
      head: { kind: 1, size: 1 },
      body: hex("aa"),
      pairs: [{ a: 1, b: 1 }],
      name: { c: "a", more: "b" },
    });
    expect(error(file, "50 10 02 21").path).toEqual(["pairs", 1, "a"]);
  });

  test("alt tells patterns apart after a shared header that ends inside a byte", () => {
    const branches = [0, 1, 2, 3, 4].map((kind) => pattern(`<<n:3, _:n, h:2, ${kind}:3, k${kind}:(8-n)>>`));
    const fixed = [0, 1, 2, 3, 4].map((kind) => pattern(`<<h:5, ${kind}:3, k${kind}>>`));
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 2 }), fc.constantFrom(branches, fixed), (bytes, list) => {
        const first = list.map((branch) => run(branch, bytes)).find((result) => result.ok);
        expect(run(alt(...list), bytes).value).toEqual(first?.value);
      }),
    );
  });

  test("many segments after a computed size still compile", () => {
    const names = Array.from({ length: 64 }, (_, index) => `f${index}`);
    const parser = many(pattern(`<<n:3, _:n, ${names.map((name) => `${name}:5`).join(", ")}, _:(5-n)>>`));
    const record = { n: 2, ...Object.fromEntries(names.map((name, index) => [name, index % 32])) };
    bothWays(parser, encode(parser, [record, record]), [record, record]);
  });

  test("a trace has each variable, from the byte of its first bit", () => {
    const parser = struct({ p: pattern('<<"A", n:4, body:n/binary,\n  _pad:4>>') });
    const spans = (input) =>
      trace(parser, hex(input)).fields[0].fields.map((field) => [field.key, field.start, field.end, field.complete]);
    expect(spans("411aa0")).toEqual([
      ["n", 1, 2, true],
      ["body", 1, 3, true],
      ["_pad", 2, 3, true],
    ]);
    expect(spans("412aa0")).toEqual([
      ["n", 1, 2, true],
      ["body", 1, 2, false],
    ]);
    expect(trace(parser, hex("412aa0")).error).toEqual(error(parser, "412aa0"));
    expect(formatGrammar(parser)).toBe('struct\n  p: pattern(<<"A", n:4, body:n/binary, _pad:4>>)');
  });

  test("a stream does not hold what _ passes over", () => {
    const input = new Uint8Array(200_003).fill(7);
    const outcome = chunkedOutcome(pattern("<<a:4, _:4, _:200000/binary, b:12, _:4>>"), input, [999], {
      maxBuffer: 64,
    });
    expect(outcome.value).toEqual({ a: 0, b: 0x070 });
  });

  // Starting again at each byte would take hundreds of billions of steps.
  test.each(["x/grapheme", "x:^size/binary", "x:^size/string", "^key"])("%s resumes where it stopped", (segment) => {
    const key = `e${"\u0301".repeat(250_000)}`;
    const input = shifted(4, text(`${key}!`));
    const parser = pattern(`<<_:4, ${segment}, end, _:4>>`, { key, size: text(key).length });
    const feed = new Feed();
    let result = MORE;
    for (let index = 0; index < input.length; index++) {
      feed.push(input.subarray(index, index + 1));
      result = feed.read(parser);
    }
    expect(result.end).toBe(33);
  });
});
