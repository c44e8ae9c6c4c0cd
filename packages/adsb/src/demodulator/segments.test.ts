import { fromBytes } from "@bin/dsp";
import { uniform } from "@bin/dsp/internal";
import { expect, test } from "vitest";
import { samplesOf, withParity } from "../../test/frames.js";
import { receive } from "../receive.js";
import { SEGMENT_SAMPLES } from "./scanner.js";
import { SegmentScanner } from "./segments.js";

/** Stands for the second thread, and takes the segments that `takes` picks. */
const helperFor = (takes) => (settings) => {
  const scanner = new SegmentScanner(settings);
  return {
    hasRoom: async () => takes(),
    scan: async (segment) => ({ ...scanner.scan(segment), buffer: segment.bytes.buffer }),
    close: async () => {},
  };
};

test.for([2.048e6, 2.4e6])("at %d S/s, two threads find just what one does", async (sampleRate) => {
  const random = uniform(3, 0);
  const seconds = (3.3 * SEGMENT_SAMPLES) / sampleRate;
  // So dense that a frame lies across each place where one segment hands over to the next.
  const sent = Array.from({ length: Math.floor(seconds / 140e-6) - 1 }, (_, n) => ({
    hex: withParity(`8dabcdefc0${n.toString(16).padStart(12, "0")}`),
    seconds: (140 * n + 15 * random()) * 1e-6,
    amplitude: 0.02 + 0.1 * random(),
  }));
  const bytes = new Uint8Array(samplesOf(sent, { sampleRate, seconds }).buffer);
  async function found(helper) {
    const all = [];
    for await (const batch of receive(fromBytes(bytes, { format: "cf32", sampleRate }), {}, helper)) all.push(...batch);
    return all.map((frame) => JSON.stringify({ ...frame, bytes: [...frame.bytes] }));
  }
  const alone = await found();
  expect(alone.length).toBeGreaterThan(0.7 * sent.length);
  let turn = 0;
  for (const takes of [() => true, () => turn++ % 2 === 0]) expect(await found(helperFor(takes))).toEqual(alone);
});
