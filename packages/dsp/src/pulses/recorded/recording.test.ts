import { expect, test, vi } from "vitest";
import { seededRandom } from "../../synth/random.js";
import { pulses } from "../pulses.js";
import { times } from "../senders.fixture.js";
import { Slicer } from "./slicer.js";

const ROW = "0101101000111100100101101";
/** Three repeats of PWM, in microseconds. */
const WIDTHS = Array(3)
  .fill([...ROW].flatMap((bit) => (bit === "1" ? [400, 1200] : [1200, 400])).with(-1, 9000))
  .flat();

async function packetsOf(recording, options) {
  const packets = [];
  for await (const packet of pulses(recording, options)) packets.push(packet);
  return packets;
}

/** The receiver's output for two presses, 50 ms and 450 ms in. `droop` is the corner of a high-pass filter, in Hz. */
function levelsOf({ rate = 48e3, gain = 0.5, offset = 0, noise = 0.02, droop = 0 }) {
  const random = seededRandom(3);
  const levels = new Float32Array(Math.round(0.7 * rate));
  for (let time of [50e3, 450e3]) {
    for (const [at, width] of WIDTHS.entries()) {
      if (at % 2 === 0) levels.fill(1, (time * rate) / 1e6, ((time + width) * rate) / 1e6);
      time += width;
    }
  }
  let mean = 0;
  return levels.map((level) => {
    mean += ((level - mean) * 2 * Math.PI * droop) / rate;
    return offset + gain * (level - mean + noise * 2 * (random() + random() + random() - 1.5));
  });
}

const inBlocks = (levels, size) =>
  Array.from({ length: Math.ceil(levels.length / size) }, (_, at) => levels.subarray(at * size, (at + 1) * size));

test.for([
  {},
  { noise: 0 },
  { noise: 0.15 },
  { gain: -0.001, offset: 0.3 },
  { droop: 100 },
  { droop: 100, gain: -1, noise: 0 },
  { rate: 16e3 },
  { rate: 250e3, noise: 0.3 },
])("levels are read with %o", async (signal) => {
  const sampleRate = signal.rate ?? 48e3;
  const packets = await packetsOf({ sampleRate, levels: inBlocks(levelsOf(signal), 1001) });
  expect(packets).toMatchObject(
    [0.05, 0.45].map((start) => ({ startSeconds: expect.closeTo(start, 3), rows: [ROW, ROW, ROW] })),
  );
});

test("levels that end with the last pulse lose none, and noise gives no packet", async () => {
  const end = Math.round(0.048 * (50e3 + WIDTHS.slice(0, -1).reduce((a, b) => a + b))) + 4;
  expect(await packetsOf({ sampleRate: 48e3, levels: [levelsOf({}).subarray(0, end)] })).toMatchObject([
    { rows: [ROW, ROW, ROW] },
  ]);
  expect(await packetsOf({ sampleRate: 48e3, levels: [levelsOf({ noise: 1000 })] })).toEqual([]);
});

test("trains come back as they went in, and the recording is closed", async () => {
  const close = vi.fn(async () => {});
  const train = { modulation: "ook", start: 1000, widths: WIDTHS.slice(0, -1) };
  const recording = { sampleRate: 1e6, trains: [train], close };
  const [packet] = await packetsOf(recording, { trains: true, invert: true, pattern: "<<a:4>>" });
  expect(packet).toMatchObject({ start: 1000, trains: [train], fields: Array(3).fill({ a: 10 }) });
  expect(close).toHaveBeenCalled();
});

function* sliced(levels, modulation = "ook") {
  const slicer = new Slicer(48e3, modulation, 4800);
  yield* slicer.push(levels);
  yield* slicer.end();
}
const signed = (widths) => widths.map((width, at) => (at % 2 ? -width : width));

/** The widths of each train in runs that are high (positive) and low (negative), with a little noise. */
function trainsIn(runs, modulation) {
  const random = seededRandom(2);
  const levels = runs.flatMap((run) => times(Math.abs(run), [Number(run > 0)])).map((level) => level + 0.05 * random());
  return [...sliced(Float32Array.from(levels), modulation)].map(({ widths }) => widths);
}

test("brief pulses are not blurred by more averaging than the noise calls for", () => {
  const widths = times(20, [5, 15, 15, 5]).slice(0, -1);
  expect(trainsIn([-900, ...signed(widths), -900])).toEqual([widths]);
});

test("an edge is placed at the higher of its two steps", () => {
  const levels = Float32Array.from([...times(300, [0]), ...times(20, [0.8]), ...times(40, [2]), ...times(300, [1])]);
  expect([...sliced(levels)].map(({ widths }) => widths)).toEqual([[40]]);
});

test("the level at which a signal rests is low, however long it is high between the pauses", () => {
  const widths = times(30, [40, 10]).slice(0, -1);
  expect(trainsIn([-300, ...signed(widths), -300])).toEqual([widths]);
});

test("FSK is never turned over", () => {
  expect(trainsIn([300, -20, 40, -20, 300], "fsk")).toEqual([[0, 20, 40, 20]]);
});

test("louder noise that comes long after a pulse has no edges", () => {
  const random = seededRandom(1);
  const levels = Float32Array.from({ length: 9000 }, (_, at) =>
    at > 4000 ? 9 * random() - 4.5 : Number(at > 200 && at < 240),
  );
  expect([...sliced(levels)].flatMap(({ widths }) => widths).length).toBeLessThan(200);
});

test("levels at any rate are read to their end", async () => {
  expect(await packetsOf({ sampleRate: 100, levels: [new Float32Array(500)] })).toEqual([]);
});

test("edges that never stop come in trains of a bounded size", { tags: "full" }, () => {
  const levels = Float32Array.from({ length: 10 * 2 ** 18 + 900 }, (_, at) => Math.floor(at / 10) % 2);
  expect([...sliced(levels)]).toHaveLength(2);
});
