import { checksummed, cut, map, parsePrefix, preceded, rest, seq, sized, skip, tag, take, u8, u32be } from "@bin/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytes, collect, join, peer, reusing } from "../../test/sources.js";
import { Decoder, decode } from "../index.js";

const SYNC = [2, 2, 3];
const sum = (body) => body.reduce((total, byte) => total + byte, 0) & 3;
const packet = preceded(tag(SYNC), checksummed(take(u8), u8, sum));

/** Values and gaps in order, from trying every offset of the whole buffer. */
function naive(parser, input, sync) {
  const events = [];
  for (let offset = 0; offset < input.length; ) {
    const gap = events.at(-1)?.gap;
    const result = parsePrefix(parser, input.subarray(offset));
    const allowed = !gap || sync.every((byte, index) => input[offset + index] === byte);
    if (result.ok && allowed) {
      events.push({ value: result.value });
      offset = input.length - result.rest.length;
    } else {
      if (gap) gap.length++;
      else events.push({ gap: { offset, length: 1, kind: result.error.kind, at: offset + result.error.offset } });
      offset++;
    }
  }
  return events;
}

async function resynced(parser, source, sync, options) {
  const events = [];
  const onSkip = ({ offset, length, error }) =>
    events.push({ gap: { offset, length, kind: error.kind, at: error.offset } });
  for await (const value of decode(parser, source, { ...options, resync: { sync, onSkip } })) {
    events.push({ value: structuredClone(value) });
  }
  return events;
}

test("values and gaps are those of a search of the whole buffer, however it is cut", async () => {
  const small = fc.array(fc.nat(4), { maxLength: 6 });
  const piece = fc.oneof(
    small,
    small.map((body) => [...SYNC, body.length, ...body, sum([body.length, ...body])]),
    fc.constant([...SYNC, 200]),
  );
  const parsers = [packet, seq(tag(SYNC), cut(sized(u8, seq(tag([1]), skip(rest))))), seq(skip(u8), tag([1]))];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...parsers),
      fc.array(piece, { maxLength: 80, size: "max" }),
      fc.array(fc.nat(400), { maxLength: 3 }),
      fc.constantFrom(undefined, SYNC, [2]),
      async (parser, pieces, sizes, sync) => {
        const input = Uint8Array.from(pieces.flat());
        expect(await resynced(parser, reusing(input, [...sizes, 1]), sync)).toEqual(naive(parser, input, sync ?? []));
      },
    ),
    { numRuns: 400 },
  );
});

test("a frame inside the bytes that a bad one skipped is found", async () => {
  const parser = seq(tag("S"), skip(u32be), tag("E"));
  const input = join([bytes(83, 0, 2, 0, 0), bytes(83, 0, 0, 0, 0, 69), new Uint8Array(140_000)]);
  for (const size of [1000, input.length]) {
    const events = await resynced(parser, reusing(input, [size]), "S");
    expect(events.map(({ gap }) => gap && [gap.offset, gap.length])).toEqual([[0, 5], undefined, [11, 140_000]]);
  }
});

test("a length past maxBuffer is skipped without waiting", async () => {
  const source = peer(bytes(...SYNC, 200, ...SYNC, 1, 1, 2));
  expect((await decode(packet, source, { resync: true, maxBuffer: 20 }).next()).value).toEqual(bytes(1));
});

test("a callback's error is not skipped", async () => {
  const parser = map(u8, () => JSON.parse(""));
  expect((await collect(decode(parser, bytes(1), { resync: true }))).error).toBeInstanceOf(SyntaxError);
});

test("Decoder reports a gap at the end", () => {
  const gaps = [];
  const decoder = new Decoder(packet, { resync: { onSkip: ({ offset, length }) => gaps.push([offset, length]) } });
  expect(decoder.push(bytes(9, ...SYNC, 1, 1, 2, ...SYNC))).toEqual([bytes(1)]);
  expect([decoder.end(), gaps]).toEqual([
    [],
    [
      [0, 1],
      [7, 3],
    ],
  ]);
});
