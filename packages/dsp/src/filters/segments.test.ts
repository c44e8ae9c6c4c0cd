import { expect, test } from "vitest";
import { scales } from "../samples/scale.js";
import { Mixer } from "./mixer.js";
import { Resampler } from "./resampler.js";
import { MOST_DECIMATION, SEGMENT_SAMPLES, SegmentNarrower } from "./segments.js";
import { noise, runFilter, sameBits } from "./signals.fixture.js";

const band = noise(4 * SEGMENT_SAMPLES, 0.1);
band[2 * SEGMENT_SAMPLES - 2] = band[4 * SEGMENT_SAMPLES] = NaN;

test.each([
  [2, 0, 4 * SEGMENT_SAMPLES, [0, 1, 0, 1]],
  [8, 100_001, 3 * SEGMENT_SAMPLES + 1, [0, 1, 0, 0]],
  [MOST_DECIMATION, -7e3, 3 * SEGMENT_SAMPLES + 54_321, [0, 0, 1, 0]],
])("segments decimated by %d and shifted by %d have the bits of one pass", (decimation, shift, samples, makers) => {
  const sampleRate = 2.4e6;
  const input = band.subarray(0, 2 * samples);
  const bytes = new Uint8Array(band.buffer);
  const read = (target, position) => target.set(bytes.subarray(position, position + target.length));
  const narrowing = { format: "cf32", scale: scales.osmosdr, samples, sampleRate, shift, decimation };
  const narrowers = [new SegmentNarrower(narrowing, read), new SegmentNarrower(narrowing, read)];

  const output = new Float32Array(2 * Math.ceil(samples / decimation));
  const size = (2 * SEGMENT_SAMPLES) / decimation;
  const nonFinite = makers.map((maker, at) => narrowers[maker].narrow(at, output.subarray(at * size, (at + 1) * size)));

  const shifted = shift === 0 ? input : runFilter(new Mixer(shift, sampleRate), input);
  expect(sameBits(output, runFilter(new Resampler(sampleRate, sampleRate / decimation), shifted))).toBe(true);
  expect(nonFinite).toEqual([1, 0, 1, 0]);
});
