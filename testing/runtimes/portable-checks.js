// Every portable entry, with most weight on what engines and hosts do differently.
import * as b from "@bin/core";
import { concat, fromHex, indexOf, split, toBigInt, toHex } from "@bin/core/bytes";
import { formatError, formatGrammar, formatTrace, hexDump, trace } from "@bin/core/debug";
import { Feed, MORE } from "@bin/core/feed";
import { clause, match, otherwise, pattern } from "@bin/core/pattern";
import { Decoder, DecoderStream, decode, decodeBatches, EncoderStream, reader, scan } from "@bin/stream";
import { collect, rejection, same } from "./check.js";

const { parse, safeParse, encode } = b;
const frame = () => b.struct({ magic: b.tag("F"), size: b.u16be, body: b.take(b.ref("size")), id: b.u64le });
const value = { magic: "F", size: 2, body: fromHex("abcd"), id: 2n ** 63n + 1n };
const bytes = fromHex("46 0002 abcd 0100000000000080");
const singly = (input) => Array.from(input, (byte) => Uint8Array.of(byte));

function bothWays(parser, hex, expected) {
  same(parse(parser, fromHex(hex)), expected);
  same(toHex(encode(parser, expected)), hex);
}

function streamOf(chunks, cancel) {
  const left = [...chunks];
  return new ReadableStream({ pull: (c) => (left.length > 0 ? c.enqueue(left.shift()) : c.close()), cancel });
}

/** Short and long text take different paths. */
function readsTextFrom(allocate) {
  for (const text of ["é€", "é€".repeat(200)]) {
    for (const encoding of [b.utf8, b.utf16le, b.utf16be]) {
      const encoded = encode(encoding(b.rest), text);
      const view = new Uint8Array(allocate(encoded.length));
      view.set(encoded);
      same(parse(encoding(b.rest), view), text);
    }
  }
}

export const portableChecks = {
  "a struct": () => bothWays(frame(), toHex(bytes), value),
  "a loop long enough to be compiled": () =>
    bothWays(b.many(frame()), toHex(bytes).repeat(3000), Array(3000).fill(value)),
  numbers() {
    bothWays(b.seq(b.f16be, b.f32le, b.i24be, b.uleb128), "3e000000c0bffffffeac02", [1.5, -1.5, -2, 300]);
    bothWays(b.bitfields({ version: 4, length: 11, last: "flag" }), "4007", { version: 4, length: 3, last: true });
    bothWays(b.preceded(b.tag([0]), b.typedArray(b.i16le, 2)), "000100feff", Int16Array.of(1, -2));
  },
  text() {
    for (const count of [1, 100]) {
      bothWays(b.utf8(b.rest), "efbbbff09f9880".repeat(count), "\ufeff😀".repeat(count));
      bothWays(b.utf16be(b.rest), "feffd83dde00".repeat(count), "\ufeff😀".repeat(count));
      bothWays(b.latin1(b.rest), "809fff".repeat(count), "\x80\x9f\xff".repeat(count));
      same(safeParse(b.utf8(b.rest), fromHex(`${"41".repeat(count)}eda080`)).ok, false);
      same(parse(b.utf8(b.rest, { lossy: true }), fromHex("41ff".repeat(count))), "A\ufffd".repeat(count));
    }
    same(parse(b.many(b.grapheme), "e\u0301🇳🇴\r\n"), ["e\u0301", "🇳🇴", "\r\n"]);
  },
  "text in shared memory": () => readsTextFrom((size) => new SharedArrayBuffer(size)),
  "text in a resizable buffer": () => readsTextFrom((size) => new ArrayBuffer(size, { maxByteLength: 4096 })),
  "choices and checksums"() {
    bothWays(b.dispatch(b.u8, { 1: b.u8, 2: b.u16be }), "020100", { tag: 2, value: 256 });
    bothWays(b.checksummed(b.ascii(9), b.u32be, b.crc32), "313233343536373839cbf43926", "123456789");
    same(parse(b.alt(b.tag("ab"), b.tag("ac")), "ac"), "ac");
  },
  errors() {
    const { error } = safeParse(frame(), bytes.subarray(0, 4));
    same([error instanceof b.ParseError, error.kind, error.offset, error.path], [true, "truncated", 3, ["body"]]);
  },
  "running out of stack is a limit"() {
    const nest = b.lazy(() => b.alt(b.tag("."), b.seq(b.tag("("), nest)));
    same(safeParse(nest, "(".repeat(500_000), { maxDepth: 1e9 }).error.kind, "limit");
  },
  bytes() {
    same(split(concat("a,b", ",c"), ",", { global: true }).map(toHex), ["61", "62", "63"]);
    same([indexOf(bytes, fromHex("abcd")), toBigInt(fromHex("010000000000000000"))], [3, 2n ** 64n]);
  },
  patterns() {
    bothWays(pattern("<<a:3, b:13/little, n:8, text:n/string>>"), "2020026869", { a: 1, b: 1, n: 2, text: "hi" });
    const cases = [clause("<<1, id:16>>", ({ id }) => id), otherwise(() => "other")];
    same([match(fromHex("010102"), ...cases), match("x", ...cases)], [258, "other"]);
  },
  debug() {
    const cut = bytes.subarray(0, 4);
    same(hexDump(bytes).includes("46 00 02 ab"), true);
    same(formatTrace(trace(frame(), bytes)).includes("body"), true);
    same(formatError(safeParse(frame(), cut).error, cut).includes("body"), true);
    same(formatGrammar(frame()).includes("u16be"), true);
  },
  feed() {
    const feed = new Feed();
    feed.push(fromHex("01"));
    same(feed.read(b.u16be) === MORE, true);
    feed.push(fromHex("02"));
    same(feed.read(b.u16be), 258);
  },
  async "decoding a byte at a time"() {
    same(await collect(decode(frame(), singly(concat(bytes, bytes)))), [value, value]);
    same((await collect(decodeBatches(frame(), [bytes, bytes]))).flat(), [value, value]);
    const decoder = new Decoder(frame(), { resync: true });
    same([...decoder.push(concat("junk", bytes)), ...decoder.end()], [value]);
  },
  async "web streams"() {
    same(await collect(decode(frame(), new Response(bytes).body)), [value]);
    const values = streamOf(singly(bytes)).pipeThrough(new DecoderStream(frame()));
    same(concat(await collect(values.pipeThrough(new EncoderStream(frame())))), bytes);
  },
  async "a web stream gives the values before a fault"() {
    const values = streamOf([concat(bytes, bytes, "junk")])
      .pipeThrough(new DecoderStream(frame()))
      .getReader();
    same([(await values.read()).value, (await values.read()).value], [value, value]);
    same((await rejection(values.read())).kind, "mismatch");
  },
  async "stopping early cancels the source"() {
    let cancelled = 0;
    const source = streamOf(singly(bytes), () => void cancelled++);
    for await (const _ of decode(b.u8, source)) break;
    same(cancelled, 1);
  },
  async "a signal stops a silent source"() {
    const controller = new AbortController();
    const pending = collect(decode(b.u8, new ReadableStream(), { signal: controller.signal }));
    controller.abort(new Error("enough"));
    same((await rejection(pending)).message, "enough");
  },
  async "a reader"() {
    const r = reader(streamOf(singly(concat("H", bytes))));
    same([await r.read(b.tag("H")), await r.peek(b.u8), r.offset], ["H", 0x46, 1]);
    same(await collect(decode(frame(), r)), [value]);
  },
  async scan() {
    const offsets = async (patterns) =>
      (
        await collect(
          scan(
            ["xaa", "ab"].map((text) => concat(text)),
            patterns,
          ),
        )
      ).map(({ offset }) => offset);
    same(
      [await offsets(["aa"]), await offsets(["aab", "x"])],
      [
        [1, 2],
        [0, 2],
      ],
    );
  },
};

/** The checks, once for each of these settings of `compile`. */
export const inModes = (checks, modes) =>
  modes.flatMap((compile) =>
    Object.entries(checks).map(([name, check]) => [
      `${name} (compile: ${compile})`,
      () => {
        b.configure({ compile });
        return check();
      },
    ]),
  );
