// Each job on real threads, which run the built worker.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { receive } from "@bin/adsb/internal";
import { openCapture, writeCapture } from "@bin/capture";
import { nodeThreads } from "@bin/capture/internal";
import { demodulate, fromBytes, generate, measure, seededRandom, shift, spectrum } from "@bin/dsp";
import { sourceOf, survey } from "@bin/dsp/internal";
import { describe, expect, test } from "vitest";
import { traffic } from "../../../../packages/adsb/src/simulation/traffic.js";
import { transmitter } from "../../../../packages/adsb/src/simulation/transmit.js";
import { cli, sample, sandbox } from "../../../../testing/run-iq.js";
import { sized } from "../../../../testing/size.js";
import { builtFile } from "../cli/built-files.js";

/** Of the scan, whose segments are the longest. */
const SEGMENT = 2 ** 19;
const OVERLAP = 2 ** 15;

// A crowded sky, with many frames on the edge of being found. Its length does not divide a segment's.
const random = seededRandom(3, 0);
function* faint() {
  for (const one of traffic({ aircraft: 800, seed: 1 })) yield { ...one, amplitude: 0.03 + 0.1 * random() };
}
const add = transmitter(faint(), 2.4e6);
const blocks = [];
for await (const block of generate({ sampleRate: 2.4e6, length: 150_001, noiseDbfs: 20 * Math.log10(0.02) }))
  blocks.push(Buffer.from(add(block.slice()).buffer));
const piece = Buffer.concat(blocks);
const sky = Buffer.alloc(8 * (5 * SEGMENT + 1001), piece);
for (const at of [5, SEGMENT + 5, 2 * SEGMENT - 5]) sky.writeFloatLE(Number.NaN, 8 * at);

const hashOf = (...views) => views.reduce((hash, view) => hash.update(view), createHash("sha1")).digest("hex");

async function framesIn(iq, options?, frames = []) {
  for await (const batch of receive(iq, options)) frames.push(...batch.map((frame) => Object.values(frame).join()));
  return frames;
}

const jobs = {
  async convert(iq, box) {
    await writeCapture(box.path("out.cf64"), iq);
    return hashOf(readFileSync(box.path("out.cf64")));
  },
  async demod(iq) {
    const blocks = [];
    for await (const block of demodulate(shift(iq, 100e3), { mode: "wbfm", audioRate: 44_100 }))
      blocks.push(block.slice());
    return hashOf(...blocks);
  },
  spectrum: async (iq) => JSON.stringify(await spectrum(iq)),
  async plot(iq) {
    const { spectrum, spectrogram } = await measure(iq, (input) => survey(sourceOf(input), {}));
    return hashOf(spectrum.power, spectrogram.peaks, spectrogram.columns.values);
  },
  adsb: framesIn,
};

/** Helpers take turns at all the segments, without waiting to be ready, so no test depends on how soon they start. */
function lend(iq, count, locate = () => builtFile("worker.js")) {
  const helpers = [];
  let sent = 0;
  async function start(job, settings) {
    const real = await nodeThreads(locate).start(job, settings);
    if (!real) return undefined;
    const tally = { done: 0, undone: 0 };
    const place = helpers.push(tally) - 1;
    return {
      stop: real.stop,
      get hasRoom() {
        return sent % helpers.length === place;
      },
      async run(segment) {
        sent++;
        const result = await real.run(segment);
        tally[result ? "done" : "undone"]++;
        return result;
      },
    };
  }
  sourceOf(iq).task.threads = { count, leastSamples: 0, start };
  return helpers;
}

async function outcomeOf(job, count, locate?, bytes = sky) {
  const box = sandbox();
  writeFileSync(box.path("in.cf32"), bytes);
  const iq = await openCapture(box.path("in.cf32"), { sampleRate: 2.4e6 });
  const helpers = lend(iq, count, locate);
  const result = await job(iq, box);
  const withoutFolder = (text) => text.replaceAll(JSON.stringify(box.folder).slice(1, -1), "");
  return [withoutFolder(JSON.stringify([result, sourceOf(iq).task.warnings])), helpers];
}

const script = (code) => () => new URL(`data:text/javascript,${encodeURIComponent(code)}`);

/** The real worker, which throws in place of its second answer. */
const dying = script(`import { parentPort as port } from "node:worker_threads";
  const post = port.postMessage.bind(port);
  let messages = 0;
  port.postMessage = (message) => (++messages < 3 ? post(message) : null.fail);
  await import("${builtFile("worker.js")}");`);

describe.for([
  ["convert", 1],
  ["demod", 3],
  ["spectrum", 5],
  ["plot", 5],
  ["adsb", 5],
])("%s", ([name, mostHelpers]) => {
  test("gives the same on any count of threads, and each helper does all that it is given", async () => {
    const [alone, none] = await outcomeOf(jobs[name], 1);
    expect(none).toEqual([]);
    for (const count of sized([3], [2, 3, 5])) {
      const [shared, helpers] = await outcomeOf(jobs[name], count);
      expect(shared === alone).toBe(true);
      expect(helpers.map(({ done, undone }) => done > 0 && undone === 0)).toEqual(
        Array(Math.min(count - 1, mostHelpers)).fill(true),
      );
    }
  });

  test("gives the same if a helper fails part way", async () => {
    const [shared, [helper]] = await outcomeOf(jobs[name], 2, dying);
    expect(shared === (await outcomeOf(jobs[name], 1))[0]).toBe(true);
    expect([helper.done, helper.undone > 0]).toEqual([1, true]);
  });
});

test.for([
  ["has no file", () => builtFile("absent.js")],
  ["cannot be located", () => new URL("")],
  ["only throws", script("throw new Error()")],
  ["ends at once", script("")],
])("nothing is lost if the worker %s", async ([, locate]) => {
  const bytes = sky.subarray(0, 8 * 2 * SEGMENT);
  const [shared, helpers] = await outcomeOf(jobs.convert, 2, locate, bytes);
  expect(shared).toBe((await outcomeOf(jobs.convert, 1, undefined, bytes))[0]);
  expect(helpers.filter(({ done }) => done > 0)).toEqual([]);
});

test("a helper has room once it is ready, until it holds three segments", async () => {
  const settings = { format: "cs8", scale: {}, size: 16, hop: 8 };
  const helper = await nodeThreads(() => builtFile("worker.js")).start("analysis", settings);
  const run = () => helper.run({ index: 0, bytes: new Uint8Array(64), output: new ArrayBuffer(128) });
  const rooms = [helper.hasRoom];
  await run();
  for (let held = 0; held <= 3; held++) {
    rooms.push(helper.hasRoom);
    run();
  }
  await helper.stop();
  expect([...rooms, helper.hasRoom]).toEqual([false, true, true, true, false, false]);
});

test("both passes of a thorough scan are shared, over a whole number of segments", async () => {
  const job = (iq) => framesIn(iq, { thorough: true });
  const bytes = sky.subarray(0, 8 * (2 * SEGMENT + OVERLAP));
  const [alone] = await outcomeOf(job, 1, undefined, bytes);
  const [frames, warnings] = JSON.parse(alone);
  expect([frames.length > 1000, warnings]).toEqual([true, [expect.stringContaining("3 NaN")]]);
  const [shared, helpers] = await outcomeOf(job, 2, undefined, bytes);
  expect([shared === alone, helpers.map(({ done }) => done > 0)]).toEqual([true, [true, true]]);
});

test("if reading fails, the frames before the fault come first", async () => {
  const before = sky.subarray(0, 8 * 1.5 * SEGMENT);
  async function* failing() {
    yield before;
    throw new Error("unplugged");
  }
  const facts = { format: "cf32", sampleRate: 2.4e6 };
  const iq = fromBytes(failing(), facts);
  const helpers = lend(iq, 2);
  const frames = [];
  await expect(framesIn(iq, {}, frames)).rejects.toThrow("unplugged");
  expect(helpers).toEqual([{ done: 2, undone: 0 }]);
  expect(frames).toEqual(await framesIn(fromBytes(before, facts)));
});

/** Makes iq see three cores, and print the job of each thread that it starts. */
const WATCH = script(`import os from "node:os";
  import threads from "node:worker_threads";
  import { syncBuiltinESMExports } from "node:module";
  os.availableParallelism = () => 3;
  threads.Worker = class extends threads.Worker {
    constructor(file, options) {
      console.error("started", options.workerData.job, file.href);
      super(file, options);
    }
  };
  syncBuiltinESMExports();`)().href;

test.for([
  ["convert x.cu8 y.cf32", ["copy"]],
  ["demod x.cu8 y.wav --mode wbfm --shift 100k", ["narrow", "narrow"]],
  ["spectrum x.cu8", ["analysis", "analysis"]],
  ["adsb x.cu8", ["scan", "scan"]],
  ["adsb x.cu8 --length 8M", []],
])("iq %s starts threads for %j", ([command, started]) => {
  const { path, folder } = sandbox();
  writeFileSync(path("x.cu8"), Buffer.alloc(2 ** 24, readFileSync(sample)));
  const args = ["--import", WATCH, cli, ...command.split(" "), "--rate", "2.4M"];
  const { status, signal, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  expect([signal ?? status, stderr.match(/^started.*/gm) ?? []], stderr).toEqual([
    0,
    started.map((job) => `started ${job} ${builtFile("worker.js")}`),
  ]);
});
