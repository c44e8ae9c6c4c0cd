import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { demodulate } from "@bin/dsp";
import { expect, test } from "vitest";
import { installed } from "../../../../testing/run-iq.js";
import { openCapture, writeAudio } from "../index.js";
import { ramp, workshop } from "../workshop.fixture.js";
import { audioWavHeader, fitsPlainWav } from "./wav-header.js";

const sound = (channels, more = {}) => ({
  sampleRate: 8000,
  channels,
  async *[Symbol.asyncIterator]() {
    yield Float32Array.of(0, 0.5);
    yield Float32Array.of(-1, 0.25);
    if (more.fails) throw new Error("unplugged");
  },
  ...more,
});

const SAMPLES = "0000004000800020";
const hex = (text) => text.replaceAll(" ", "");
const MONO = hex(
  `52494646 2c000000 57415645 666d7420 10000000 0100 0100 401f0000 803e0000 0200 1000 64617461 08000000`,
);
const STEREO = hex(
  `52494646 2c000000 57415645 666d7420 10000000 0100 0200 401f0000 007d0000 0400 1000 64617461 08000000`,
);

test.each([
  ["a.wav", 1, MONO],
  ["a.WAV", 2, STEREO],
  ["news_100.1M", 1, MONO],
  ["a.raw", 2, ""],
])("%s with %d channels has the plain header, with its sizes filled in", async (name, channels, header) => {
  const { path, get } = workshop();
  const written = await writeAudio(path(name), sound(channels));
  expect(written).toEqual({ container: header ? "wav" : "raw", samples: 4 / channels, warnings: [] });
  expect(get(name).toString("hex")).toBe(header + SAMPLES);
});

test("a failure leaves no file, unless the sound is live", async () => {
  const { folder, path, get } = workshop();
  await expect(writeAudio(path("a.wav"), sound(1, { fails: true }))).rejects.toThrow("unplugged");
  expect(readdirSync(folder)).toEqual([]);
  await expect(writeAudio(path("a.wav"), sound(1, { fails: true, live: true }))).rejects.toThrow("kept the first 4");
  expect(get("a.wav").toString("hex")).toBe(MONO + SAMPLES);
});

test("refuses a file that exists, the input, another format's name and a rate that a WAV cannot state", async () => {
  const { path, put, get } = workshop();
  put("old.wav", "old");
  put("in.raw", ramp);
  await expect(writeAudio(path("old.wav"), sound(1))).rejects.toMatchObject({ code: "exists" });
  await expect(writeAudio(path("a.mp3"), sound(1))).rejects.toMatchObject({ code: "unwritable" });
  await expect(writeAudio(path("a.wav"), sound(1, { sampleRate: 0.5 }))).rejects.toMatchObject({ code: "unwritable" });
  await expect(writeAudio(path("a.wav"), sound(3))).rejects.toMatchObject({ code: "bad-option" });
  const audio = demodulate(await openCapture(path("in.raw"), { format: "cu8", sampleRate: 48e3 }), { mode: "am" });
  await expect(writeAudio(path("in.raw"), audio, { force: true })).rejects.toMatchObject({ code: "is-input" });
  expect([get("old.wav").toString(), get("in.raw")]).toEqual(["old", ramp]);
});

test("the signal that was given to demodulate stops the writing too", async () => {
  const { folder, path, put } = workshop();
  const capture = await openCapture(path(put("in_48k.cu8", ramp)));
  const audio = demodulate(capture, { mode: "am", signal: AbortSignal.abort(new Error("stopped")) });
  await expect(writeAudio(path("a.wav"), audio)).rejects.toThrow("stopped");
  expect(readdirSync(folder)).toEqual(["in_48k.cu8"]);
});

test("a plain header holds up to 4 GiB, and past that claims all that follows", () => {
  const layout = { sampleRate: 48e3, channels: 2 };
  const most = 2 ** 30 - 10;
  expect([fitsPlainWav(layout, most), fitsPlainWav(layout, most + 1)]).toEqual([true, false]);
  const sizes = (header) => [header.length, header.readUint32LE(4), header.readUint32LE(40)];
  expect(sizes(audioWavHeader(layout, most, false))).toEqual([44, 2 ** 32 - 4, 2 ** 32 - 40]);
  expect(sizes(audioWavHeader(layout, most + 1, false))).toEqual([44, 2 ** 32 - 1, 2 ** 32 - 1]);
});

test.skipIf(!installed("sox"))("sox reads the RF64 that long audio gets", () => {
  const { path, put } = workshop();
  const header = audioWavHeader({ sampleRate: 8000, channels: 2 }, 2, true);
  put("long.wav", Buffer.concat([header, Buffer.from(`${SAMPLES}ffffffff`, "hex")]));
  expect(spawnSync("sox", [path("long.wav"), "-t", "s16", "-"]).stdout.toString("hex")).toBe(SAMPLES);
});
