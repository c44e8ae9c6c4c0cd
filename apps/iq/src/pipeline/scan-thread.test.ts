import { receive, traffic, withTransmissions } from "@bin/adsb/internal";
import { fromBytes } from "@bin/dsp";
import { synthesise, uniform } from "@bin/dsp/internal";
import { expect, test } from "vitest";
import { scanThread } from "./scan-thread.js";

const SEGMENT = 2 ** 19;
const OVERLAP = 2 ** 15;

// A crowded sky, with many frames on the edge of being found. Its length does not divide a segment's.
const random = uniform(3, 0);
function* faint() {
  for (const one of traffic({ aircraft: 800, seed: 1 })) yield { ...one, amplitude: 0.03 + 0.1 * random() };
}
const noise = synthesise({ length: 150_001, seed: 1, noise: 0.02, signals: [] });
const piece = Buffer.concat(
  Array.from(withTransmissions(noise, faint(), 2.4e6), (block) => Buffer.from(block.slice().buffer)),
);
const sky = Buffer.alloc(8 * (7 * SEGMENT + 1001), piece);
for (const sample of [5, SEGMENT + 5, 2 * SEGMENT - 5]) sky.writeFloatLE(Number.NaN, 8 * sample);

async function outcomeOf(chunks, helper, thorough) {
  const outcome = { frames: [], warnings: [] };
  const options = { thorough, onWarning: ({ message }) => outcome.warnings.push(message) };
  try {
    for await (const frames of receive(fromBytes(chunks, { format: "cf32", sampleRate: 2.4e6 }), options, helper)) {
      outcome.frames.push(...frames.map((frame) => Object.values(frame).join()));
    }
  } catch (error) {
    outcome.error = error.message;
  }
  return outcome;
}

test.for([
  ["many segments", sky.length / 8, false],
  ["a whole number of them, thoroughly", 2 * SEGMENT + OVERLAP, true],
])("a second thread finds the same in %s", async ([, samples, thorough]) => {
  const bytes = sky.subarray(0, 8 * samples);
  const alone = await outcomeOf(bytes, undefined, thorough);
  expect(alone.frames.length).toBeGreaterThan(1000);
  expect(alone.warnings).toEqual([expect.stringContaining("3 NaN")]);
  expect(await outcomeOf(bytes, scanThread, thorough)).toEqual(alone);
});

test("if reading fails, the frames before the fault come first", async () => {
  async function* failing() {
    yield sky.subarray(0, 8 * 1.5 * SEGMENT);
    throw new Error("unplugged");
  }
  const { frames, error } = await outcomeOf(failing(), scanThread);
  expect(error).toContain("unplugged");
  expect(frames).toEqual((await outcomeOf(sky.subarray(0, 8 * 1.5 * SEGMENT))).frames);
});

test("a failure in the thread is thrown", async () => {
  const broken = (settings) => scanThread({ ...settings, format: "none" });
  expect((await outcomeOf(sky, broken)).error).toMatch(/undefined/);
});
