import { traffic } from "@bin/adsb/internal";
import { expect, test } from "vitest";
import { FrameReport } from "../reports/frame-report.js";
import { reportHere, reportInThread } from "./reporters.js";

const frames = [];
for (const { bytes, seconds } of traffic({ aircraft: 3, seed: 1 })) {
  const reception = { start: 2 ** 40 + frames.length, startSeconds: seconds, powerDbfs: -12.3 };
  if (frames.push({ ...reception, repairedBits: frames.length % 5 === 4 ? 1 : 0, bytes }) === 100) break;
}

async function outcomeOf(start) {
  const printed = [];
  const reporter = start(async (output) => void printed.push(Buffer.from(output)));
  for (let at = 0; at < 90; at += 2) await reporter.add(frames.slice(at, at + 2));
  const sightings = await reporter.end(frames.slice(90));
  return { sightings, printed: Buffer.concat(printed).toString("latin1") };
}

test.for(["json", "beast", undefined])("a second thread reports the same (format: %s)", async (format) => {
  const settings = { format, position: { latitude: 53, longitude: 3 } };
  const here = await outcomeOf((print) => reportHere(new FrameReport(settings), print));
  if (format) expect(here.printed.length).toBeGreaterThan(1000);
  else expect(here.sightings.aircraft.length).toBe(3);
  expect(await outcomeOf((print) => reportInThread(settings, print))).toEqual(here);
});

test("a failure to print, or in the thread, is thrown and leaves nothing waiting", async () => {
  const full = reportInThread({ format: "json" }, () => Promise.reject(new Error("full")));
  await expect(async () => {
    for (const frame of frames) await full.add([frame]);
  }).rejects.toThrow("full");
  await expect(full.end([])).rejects.toThrow("full");
  const broken = reportInThread({ format: "json", position: { latitude: 99, longitude: 0 } }, async () => {});
  await expect(broken.end(frames)).rejects.toThrow("latitude");
});
