// A plain file's samples are lent to `inSegments`, whose threads read them for themselves.

import { fstatSync, truncateSync } from "node:fs";
import { formats } from "@bin/dsp";
import { Converter, inSegments, sourceOf } from "@bin/dsp/internal";
import { expect, test } from "vitest";
import { openCapture } from "../index.js";
import { workshop } from "../workshop.fixture.js";

const STEP = 30_000;
const OVERLAP = 7;
const bytes = Uint8Array.from({ length: 2 * 100_000 }, (_, index) => index % 251);

/** Gives each segment's bytes, and the descriptor that they came from. */
const copying = (before?) => ({
  layout: () => ({ step: STEP, overlap: OVERLAP }),
  async prepare({ format, scale }) {
    const converter = new Converter(formats[format], formats[format], scale, 1000);
    return (segment) => {
      before?.(segment);
      const copy = Buffer.concat(Array.from(converter.blocksOf(segment.bytes), (block) => block.slice()));
      return { copy, fd: segment.bytes.fd };
    };
  },
});

async function segmentsOf(capture, job = copying()) {
  const parts = [];
  for await (const part of inSegments(sourceOf(capture), job, {})) parts.push(part);
  await capture.close();
  const all = Buffer.concat(parts.map(({ copy }, index) => copy.subarray(index > 0 ? 2 * OVERLAP : 0)));
  return { all, wasLent: parts.every(({ fd }) => fd !== undefined), warnings: capture.info.warnings };
}

test.for([
  ["x.cu8", true],
  ["x.wav", true],
  ["x.sigmf-meta", true],
  ["x.sigmf", true],
  ["x.cu8.gz", false],
])("the segments of %s are its samples, in any range (lent: %s)", async ([name, isLent]) => {
  const { put, putStream, path, convert } = workshop();
  if (isLent) await convert(put("in_250k.cu8", bytes), name, { to: "cu8" });
  else putStream("x.cu8", bytes);
  for (const [start, length] of [[0], [77], [5, 2 * STEP + OVERLAP], [99_999]]) {
    const { all, wasLent } = await segmentsOf(await openCapture(path(name), { start, length }));
    const expected = bytes.subarray(2 * start, length && 2 * (start + length));
    expect([all.equals(expected), wasLent]).toEqual([true, isLent]);
  }
});

test("half a sample at the end of a lent file is told of", async () => {
  const { put, path } = workshop();
  const { all, warnings } = await segmentsOf(await openCapture(path(put("x.cu8", bytes.subarray(0, 120_015)))));
  expect([all.length, warnings]).toEqual([120_014, [expect.stringContaining("dropped the last 1 byte")]]);
});

test("a file that is nearly all zeros is not lent, so that its format is still checked", async () => {
  const { put, path } = workshop();
  const sparse = Buffer.alloc(2 ** 21);
  sparse.set(
    new Uint8Array(Float32Array.from({ length: 8192 }, (_, at) => Math.sin(at * at) / 4).buffer),
    2 ** 20 + 8192,
  );
  const { wasLent, warnings } = await segmentsOf(await openCapture(path(put("x.bin", sparse))));
  expect([wasLent, warnings]).toEqual([false, [expect.stringContaining("looks like cf32")]]);
});

test("a file that loses samples which were already counted ends there, with a warning", async () => {
  const { put, path } = workshop();
  const shrinking = copying(({ index }) => index === 1 && truncateSync(path("x.cu8"), 70_001));
  const { all, warnings } = await segmentsOf(await openCapture(path(put("x.cu8", bytes))), shrinking);
  expect([all.equals(bytes.subarray(0, 70_000)), warnings]).toEqual([true, [expect.stringContaining("cut short")]]);
});

test("a file that is short for a moment, as when it is copied over, is not misread", async () => {
  const { put, path } = workshop();
  const { layout, prepare } = copying();
  const flicker = (run) => (segment) => {
    if (segment.index === 1) truncateSync(path("x.cu8"), 0);
    try {
      return run(segment);
    } finally {
      put("x.cu8", bytes);
    }
  };
  const job = { layout, prepare: (settings) => prepare(settings).then(flicker) };
  const { all, warnings } = await segmentsOf(await openCapture(path(put("x.cu8", bytes))), job);
  expect([all.equals(bytes), warnings]).toEqual([true, []]);
});

test("closing the capture leaves the file open until its segments are done with", async () => {
  const { put, path } = workshop();
  const capture = await openCapture(path(put("x.cu8", bytes)));
  const segments = inSegments(sourceOf(capture), copying(), {});
  const { fd } = (await segments.next()).value;
  await capture.close();
  expect(fstatSync(fd).size).toBe(bytes.length);
  await expect(segments.next().then(() => segments.next())).rejects.toThrow("closed before its end was read");
  expect(() => fstatSync(fd)).toThrow("EBADF");
});
