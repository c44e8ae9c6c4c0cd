import { Tracker } from "@bin/adsb";
import { decodeFrame, traffic } from "@bin/adsb/internal";
import { expect, test } from "vitest";
import { ByteWriter } from "./byte-writer.js";
import { frameWriters } from "./frames.js";

test("a line of JSON has what the library's frame has, but for its bytes", () => {
  const [ours, theirs] = [new Tracker(), new Tracker()];
  const out = new ByteWriter();
  let start = 2 ** 31 - 50;
  for (const { bytes, seconds } of traffic({ aircraft: 3, seed: 1 })) {
    if (seconds > 10) break;
    const frame = { start: start++, startSeconds: seconds, powerDbfs: -12.3, repairedBits: 0, bytes };
    frameWriters.json(out, frame, ours);
    const expected = JSON.stringify({ ...decodeFrame(frame, theirs), bytes: undefined });
    expect(new TextDecoder().decode(out.take())).toBe(`${expected}\n`);
  }
  expect(start).toBeGreaterThan(2 ** 31);
});
