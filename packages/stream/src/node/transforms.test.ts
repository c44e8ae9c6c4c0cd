import { PassThrough, Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { map, refine, u8, u16be } from "@bin/core";
import { expect, test } from "vitest";
import { bytes, collect, frame, frames, settle } from "../../test/sources.js";
import { decodeTransform, encodeTransform } from "./index.js";

const small = refine(u8, (byte) => byte < 100);
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** Pipes into a sink that takes its time, and returns what reached it. */
async function throughSlowSink(source, ...transforms) {
  const values = [];
  const write = (value, _encoding, done) => setTimeout(() => done(void values.push(value)), 1);
  const error = await pipeline(source, ...transforms, new Writable({ objectMode: true, write })).catch(
    (thrown) => thrown,
  );
  return { values, error };
}

test("values go through an encoder and a decoder unchanged", async () => {
  const outcome = await throughSlowSink(Readable.from(frames(40)), encodeTransform(frame), decodeTransform(frame));
  expect(outcome).toEqual({ values: frames(40) });
});

test("a slow sink gets every value before a fault, with no wait for more input", async () => {
  const source = new PassThrough();
  source.write(bytes(...upTo(40), 200));
  expect(await throughSlowSink(source, decodeTransform(small))).toMatchObject({
    values: upTo(40),
    error: { offset: 40 },
  });
  expect(source.destroyed).toBe(true);
});

test("so does a slow loop, before a throwing callback", async () => {
  const stream = decodeTransform(map(u8, (byte) => (byte < 40 ? byte : JSON.parse(""))));
  stream.write(bytes(...upTo(41)));
  const values = [];
  const loop = async () => {
    for await (const value of stream) await settle(values.push(value));
  };
  await expect(loop()).rejects.toThrow(SyntaxError);
  expect(values).toEqual(upTo(40));
});

test("a short last value is truncated, after the others", async () => {
  const outcome = await throughSlowSink([bytes(0, 1, 0, 2, 0)], decodeTransform(u16be));
  expect(outcome).toMatchObject({ values: [1, 2], error: { kind: "truncated" } });
});

test("bytes before a value that does not fit are written", async () => {
  const { values, error } = await throughSlowSink([1, 2, 300], encodeTransform(u8));
  expect([[...Buffer.concat(values)], error.name]).toEqual([[1, 2], "EncodeError"]);
});

test("text, null and an abort are errors", async () => {
  const errorOf = async (stream, chunk) => (await collect(stream.end(chunk))).error;
  expect((await errorOf(decodeTransform(u8), "text")).message).toMatch(/encoding set/);
  expect((await errorOf(decodeTransform(map(u8, () => null)), bytes(1))).message).toMatch(/null/);
  expect((await errorOf(decodeTransform(u8, { signal: AbortSignal.abort() }), bytes(1))).name).toBe("AbortError");
});
