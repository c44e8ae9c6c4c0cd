// Times values that arrive in a socket's chunks against the same values, each in a chunk of its own.
import { deepStrictEqual } from "node:assert";
import * as bin from "@bin/core";
import { Decoder } from "@bin/stream";
import { dnsOverTcp } from "../../../../packages/core/examples/dns.js";
import { msgpack } from "../../../../packages/core/examples/msgpack.js";

const { alt, array, encode, repeatUntil, rest, sized, struct, tag, u8, u16be, u32be, utf8 } = bin;
const CHUNK = 1460;

const kinds = {
  fixed: { item: struct({ id: u16be, x: u16be, y: u32be }), make: (id: number) => ({ id, x: 7, y: 9 }) },
  varying: { item: struct({ id: u16be, name: utf8(u8) }), make: (id: number) => ({ id, name: "x".repeat(id % 11) }) },
  padded: { item: struct({ id: u16be, _: bin.skip(2), y: u32be }), make: (id: number) => ({ id, y: 9 }) },
};

const list = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
const reading = (id: number) => new Map(Object.entries({ id, name: `sensor ${id}`, levels: [id, -id, 0.1] }));
const answer = (id: number) => ({
  name: `host${id}.example.com`,
  class: 1,
  ttl: 60,
  data: { tag: "A", value: new Uint8Array(4) },
});
const flags = { response: true, opcode: 0, options: 0, result: 0 };
const formats: Record<string, { parser: bin.Parser<unknown>; sizes: number[]; make(size: number): unknown }> = {
  MessagePack: { parser: msgpack, sizes: [24, 700], make: (size) => new Map([["readings", list(size, reading)]]) },
  "DNS over TCP": {
    parser: dnsOverTcp,
    sizes: [30, 860],
    make: (size) => ({ id: 1, flags, questions: [], answers: list(size, answer), authorities: [], additionals: [] }),
  },
};

function time(parser: bin.Parser<unknown>, chunks: readonly Uint8Array[]): number {
  const start = performance.now();
  const decoder = new Decoder(parser);
  for (const chunk of chunks) decoder.push(chunk);
  return performance.now() - start;
}

function ratio(parser: bin.Parser<unknown>, value: unknown): string {
  const one = encode(parser, value);
  const all = Buffer.concat(Array.from({ length: Math.ceil(300_000 / one.length) }, () => one));
  const cut = (size: number) =>
    Array.from({ length: Math.ceil(all.length / size) }, (_, n) => all.subarray(n * size, (n + 1) * size));
  const [whole, pieces] = [cut(one.length), cut(CHUNK)];
  const values = (chunks: Uint8Array[], decoder = new Decoder(parser)) =>
    chunks.flatMap((chunk) => decoder.push(chunk));
  deepStrictEqual(values(pieces).at(-1), values(whole).at(-1));
  let [uncut, chunked] = [Infinity, Infinity];
  for (let round = 0; round < 40; round++) {
    uncut = Math.min(uncut, time(parser, whole));
    chunked = Math.min(chunked, time(parser, pieces));
  }
  return (chunked / uncut).toFixed(1);
}

export function compareChunks(): void {
  console.log("| Items | Length | 1 KB | 30 KB |\n|---|---|---|---|");
  for (const [kind, { make, item: typed }] of Object.entries(kinds)) {
    const item = typed as unknown as bin.Parser<{ id: number }>;
    const shapes = {
      count: array(item, u16be),
      bytes: sized(u16be, array(item, rest)),
      derived: bin.map(
        struct({ count: bin.derived(u16be), items: array(item, bin.ref("count")) }),
        ({ items }) => items,
        (items) => ({ items }),
      ),
      terminator: repeatUntil(item, ({ id }) => id === 0),
      "count, in a choice": alt(bin.preceded(tag("A"), u8), bin.preceded(tag("B"), array(item, u16be))),
    };
    for (const [name, parser] of Object.entries(shapes)) {
      const ratios = [125, 3750].map((length) =>
        ratio(
          parser as unknown as bin.Parser<unknown>,
          Array.from({ length }, (_, n) => make(length - 1 - n)),
        ),
      );
      console.log(`| ${kind} | ${name} | ${ratios.join(" | ")} |`);
    }
  }
  for (const [name, { parser, sizes, make }] of Object.entries(formats)) {
    console.log(`| ${name} | | ${sizes.map((size) => ratio(parser, make(size))).join(" | ")} |`);
  }
}
