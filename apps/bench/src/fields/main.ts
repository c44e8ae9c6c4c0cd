// What computed sizes, derived fields and bit fields cost, each against the plainest way to do the same.
import {
  array,
  bits,
  bitwise,
  derived,
  encode,
  expGolomb,
  flag,
  flatMap,
  type Parser,
  parse,
  ref,
  signedBits,
  struct,
  take,
  u8,
  u16be,
  utf8,
} from "@bin/core";
import { compare, printTable, type Task } from "../compare.js";
import { BitReader } from "./bit-reader.js";

const RECORDS = 1000;
const indices = Array.from({ length: RECORDS }, (_, index) => index);

function bothWays<T>(name: string, record: Parser<T>, values: T[]): Record<string, Task> {
  const parser = array(record, RECORDS);
  const bytes = encode(parser, values);
  return { [name]: { run: () => parse(parser, bytes) }, [`encode ${name}`]: { run: () => encode(parser, values) } };
}

const images = indices.map((index) => {
  const [w, h] = [index % 7, index % 5];
  return { size: w * h, w, h, cells: new Uint8Array(w * h).fill(index) };
});
const image = (cells: Parser<Uint8Array, "size" | "w" | "h">) => struct({ size: u8, w: u8, h: u8, cells });
const imageBytes = encode(array(image(take(ref("size"))), RECORDS), images);
const chosen = array(
  flatMap(struct({ size: u8, w: u8, h: u8 }), ({ w, h }) => take(w * h)),
  RECORDS,
);
const cellsOf = (all: typeof images) => all.map(({ cells }) => cells);
const plainImages = bothWays("several fields", image(take(ref("size"))), images);

const frames = indices.map((index) => ({ id: index, body: new Uint8Array(index % 40).fill(index) }));
const notes = indices.map((index) => ({ id: index, body: "a note ".repeat(index % 5) }));

const reading = struct({ on: flag, channel: bits(5), level: signedBits(11), time: bits(20), mode: bits(2) });
const readings = bitwise(array(reading, RECORDS));
const readingBytes = encode(
  readings,
  indices.map((n) => ({ on: n % 3 === 0, channel: n % 32, level: n - 500, time: n * 1001, mode: n % 4 })),
);
const codes = bitwise(array(expGolomb, RECORDS));
const codeBytes = encode(
  codes,
  indices.map((n) => (n * n) % 97),
);

function byHand<T>(bytes: Uint8Array, read: (input: BitReader) => T): Task {
  return {
    run() {
      const input = new BitReader(bytes);
      const values = new Array<T>(RECORDS);
      for (let index = 0; index < RECORDS; index++) values[index] = read(input);
      return values;
    },
  };
}

const names = ["several fields", "derived bytes", "derived text"].flatMap((name) => [name, `encode ${name}`]);
const timings = await compare({
  workloads: Object.fromEntries([...names, "flatMap", "bit fields", "exp-Golomb"].map((name) => [name, RECORDS])),
  libraries: {
    measured: async () => ({
      ...bothWays("several fields", image(take(ref(["w", "h"], (w, h) => w * h))), images),
      ...bothWays("derived bytes", struct({ id: u16be, size: derived(u16be), body: take(ref("size")) }), frames),
      ...bothWays("derived text", struct({ id: u16be, size: derived(u16be), body: utf8(ref("size")) }), notes),
      flatMap: { run: () => parse(chosen, imageBytes) },
      "bit fields": { run: () => parse(readings, readingBytes) },
      "exp-Golomb": { run: () => parse(codes, codeBytes) },
    }),
    plainest: async () => ({
      ...plainImages,
      ...bothWays("derived bytes", struct({ id: u16be, body: take(u16be) }), frames),
      ...bothWays("derived text", struct({ id: u16be, body: utf8(u16be) }), notes),
      flatMap: { ...plainImages["several fields"]!, normalise: cellsOf },
      "bit fields": byHand(readingBytes, (input) => ({
        on: input.read(1) === 1,
        channel: input.read(5),
        level: (input.read(11) << 21) >> 21,
        time: input.read(20),
        mode: input.read(2),
      })),
      "exp-Golomb": byHand(codeBytes, (input) => input.expGolomb()),
    }),
  },
});

printTable(
  ["time", "over the plainest way"],
  Object.entries(timings).map(([name, ns]) => [name, ns.measured! / ns.plainest!]),
);
