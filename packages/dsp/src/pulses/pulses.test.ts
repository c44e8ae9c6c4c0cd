import { describe, expect, test } from "vitest";
import { sized } from "../../../../testing/size.js";
import { fromBytes } from "../stream/bytes.js";
import { synthesise } from "../synth/signal.js";
import { inFormat, isRight, randomDevice, randomOf, record } from "./devices.fixture.js";
import { pulses } from "./pulses.js";
import { outcomeOf, randomSender, recordSender } from "./senders.fixture.js";

const RATE = 250e3;
const BITS = "110100100001111010110001011100101001";

async function all(iterable) {
  const found = [];
  for await (const item of iterable) found.push(item);
  return found;
}
const streamOf = (blocks, sampleRate = RATE) => ({
  sampleRate,
  async *[Symbol.asyncIterator]() {
    yield* blocks;
  },
});
const read = (samples, options = {}) => all(pulses(streamOf([samples]), options));
const rowsOf = (packets) => packets.flatMap(({ rows }) => rows);

const steady = { rate: RATE, unit: 2e-4, stretch: 0, jitter: 0, drift: 0, snrDb: 25, amplitude: 0.5, carrier: 3e4 };
const plain = (fixed) =>
  randomDevice(1, { ...steady, modulation: "ook", coding: "pwm", bits: BITS, repeats: 3, rests: true, ...fixed });
/** A device that sends these pulses (positive) and gaps (negative), in units of 200 us. */
const sending = (units, fixed) => plain({ row: units.map((width) => width * 2e-4), repeats: 1, ...fixed });
const pwm = (bits) => [...bits].flatMap((bit) => (bit === "1" ? [1, -3] : [3, -1]));
const silence = (seconds, fixed) => record(sending([], { lead: seconds, trail: 0, ...fixed }));
const kinds = ["ook", "fsk"].flatMap((modulation) =>
  ["pwm", "ppm", "manchester", "pcm"].map((coding) => ({ modulation, coding })),
);

test("random devices are read exactly", async () => {
  const wrong = [];
  for (let seed = 5000; seed < 5000 + sized(25, 100); seed++) {
    const device = randomDevice(seed, { lead: 4e-3, trail: 4e-3 }, 2e4);
    const { format, rate: sampleRate } = device;
    const packets = await all(pulses(fromBytes(inFormat(record(device), format), { format, sampleRate })));
    if (!isRight(device, packets)) wrong.push(seed);
  }
  expect(wrong.length, `seeds ${wrong}`).toBeLessThanOrEqual(sized(0, 2));
});

async function outcome(sender) {
  const bytes = inFormat(recordSender(sender), "cu8");
  return outcomeOf(sender, await all(pulses(fromBytes(bytes, { format: "cu8", sampleRate: RATE }))));
}

test("senders with the habits and mishaps of real ones are read, or else are unsure", async () => {
  const count = sized(30, 100);
  const outcomes = [];
  for (let seed = 7000; seed < 7000 + count; seed++) outcomes.push(await outcome(randomSender(seed)));
  expect(outcomes.filter((each) => each === "right").length).toBeGreaterThanOrEqual(0.93 * count);
  expect(outcomes.filter((each) => each === "wrong").length).toBeLessThanOrEqual(sized(1, 2));
});

test.for([
  ["tones that fold over in a narrow channel keep their order", 42],
  ["noise that is timed to a sample or two does not stop the search", 62],
  ["a narrower channel leaves out clicks", 869],
  ["a weak signal is read", 322],
  ["pulses that have faded are still seen", 411],
  ["a tone, unlike a level, does not fade", 300_499],
  ["one change is too little for a row of data", 300_055],
  ["rows that repeat need not be most of a packet", 863],
])("%s", async ([, seed]) => {
  expect(await outcome(randomSender(seed))).toBe("right");
});

test("a channel that blurs the runs is not narrowed further, to find a wrong coding", async () => {
  expect(await outcome(randomSender(500_280, { mishap: "clicks" }))).not.toBe("wrong");
});

test.for([
  ["a reading that is whole but not proven does not end the search", 501_132],
  ["long gaps of RZ are not free to pass for syncs of PPM", 500_480],
])("among clicks, %s", async ([, seed]) => {
  expect(await outcome(randomSender(seed, { mishap: "clicks" }))).toBe("right");
});

test.for([
  { modulation: "ook", carrier: 61_234, snrDb: 30, amplitude: 0.5 },
  { modulation: "ook", carrier: -118_000, snrDb: 6, amplitude: 0.1 },
  { modulation: "fsk", carrier: -20_000, deviation: 80e3, snrDb: 20, amplitude: 1 },
  { modulation: "fsk", carrier: 122_000, deviation: 8e3, snrDb: 10, amplitude: 0.25 },
])("the carrier is measured: %j", async (fixed) => {
  const [{ offsetHz, powerDbfs, snrDb }] = await read(record(plain({ ...fixed, lead: 0.04 })));
  expect(Math.abs(offsetHz - fixed.carrier)).toBeLessThan(200);
  expect(Math.abs(powerDbfs - 20 * Math.log10(fixed.amplitude))).toBeLessThan(0.6);
  expect(Math.abs(snrDb - fixed.snrDb)).toBeLessThan(1);
});

test.for(["ook", "fsk"])(
  "%s transmissions 200 ms apart are two packets, though clicks fill the time",
  async (modulation) => {
    const one = record(plain({ modulation, lead: 0.1, trail: 0.1 }));
    for (let at = 0; at < one.length; at += 2002) one[at] += 3;
    const packets = await all(pulses(streamOf([one, one])));
    expect(packets.map(({ rows }) => rows)).toEqual(Array(2).fill([BITS, BITS, BITS]));
  },
);

test("the rounding of a quiet receiver's noise is no packet", async () => {
  const quiet = record(plain({ snrDb: 42, offset: [0, 0], lead: 0.02 })).map((value, at) =>
    at < 4000 ? value / 2 : value,
  );
  const packets = await all(pulses(fromBytes(inFormat(quiet, "cu8"), { format: "cu8", sampleRate: RATE })));
  expect(packets.map(({ rows }) => rows)).toEqual([[BITS, BITS, BITS]]);
});

test.for([
  ["the ripple of clipped pulses is not FSK", 3163],
  ["narrow FSK is not averaged until its pulses vanish", 3041],
  [
    "each burst of faint FSK keeps the order of its tones",
    95,
    { snrDb: 0, amplitude: 0.25, lead: 5e-3, trail: 5e-3 },
    5e4,
  ],
])("%s", async ([, seed, fixed = {}, mostSamples = 1.5e5]) => {
  const device = randomDevice(seed, fixed, mostSamples);
  const { format, rate: sampleRate } = device;
  const packets = await all(pulses(fromBytes(inFormat(record(device), format), { format, sampleRate })));
  expect(rowsOf(packets)).toEqual(Array(device.repeats).fill(device.bits));
});

test.for([
  ["runs as brief as the noise's are no packet", 778, 3, "unsure"],
  ["a coding that is not proven does not vouch for faint runs", 1022, 6, "unsure"],
  ["a sharp channel is not given up for a noisier one", 658, 3, "right"],
  ["the levels are refined, and are not lowered into the noise", 1439, 6, "right"],
  ["a rhythm is measured past the preamble, and limits the averaging", 1277, 6, "right"],
  ["the brief runs beside one long carrier are no glitches", 698, 6, "right"],
  ["rows that repeat vouch for faint runs", 1435, 3, "right"],
])("in heavy noise, %s", async ([, seed, snrDb, expected]) => {
  const device = randomDevice(seed, { snrDb, amplitude: 0.25, lead: 5e-3, trail: 5e-3, format: "cu8" }, 1.5e4);
  const packets = await all(
    pulses(fromBytes(inFormat(record(device), "cu8"), { format: "cu8", sampleRate: device.rate })),
  );
  const named = packets.some(({ coding }) => coding !== null);
  expect(isRight(device, packets) ? "right" : named ? "wrong" : "unsure").toBe(expected);
});

describe.for(kinds)("$modulation $coding", (kind) => {
  test.for([
    ["at the very centre", { carrier: 0 }],
    ["near the band's edge", { carrier: -100e3, deviation: 15e3 }],
    ["with a drifting clock", { drift: 0.15 }],
    ["with stretched pulses", { stretch: 0.3 }],
    ["with no noise", { snrDb: 400 }],
    ["as weak as the noise", { snrDb: 3, unit: 5e-4, deviation: 5e3 }],
  ])("%s", async ([, fixed]) => {
    const device = plain({ ...kind, ...fixed });
    const packets = await read(record(device));
    expect(rowsOf(packets)).toEqual([BITS, BITS, BITS]);
    expect(packets[0]).toMatchObject(kind);
  });

  test("an input that starts and ends in the packet gives the bits that are there", async () => {
    const samples = record(plain({ ...kind, lead: 0, trail: 0 }));
    const cut = 2 * Math.round(samples.length / 24);
    const rows = rowsOf(await read(samples.subarray(cut, -cut)));
    expect(rows).toHaveLength(3);
    expect(rows[1]).toBe(BITS);
    expect(BITS.endsWith(rows[0].slice(2)) && BITS.startsWith(rows[2].slice(0, -2))).toBe(true);
    expect(Math.min(rows[0].length, rows[2].length)).toBeGreaterThan(6);
  });

  test("any chunking gives the same packets", async () => {
    const samples = record(plain({ ...kind, snrDb: 12, trail: 0.03 }));
    const random = randomOf(3);
    const chunks = [];
    for (let at = 0; at < 2 * samples.length; ) {
      const chunk = samples.subarray(at % samples.length).subarray(0, 2 * Math.floor(3000 ** random()));
      chunks.push(chunk);
      at += chunk.length;
    }
    const whole = await all(pulses(streamOf([samples, samples])));
    expect(rowsOf(whole)).toHaveLength(6);
    expect(await all(pulses(streamOf(chunks)))).toEqual(whole);
  });
});

test.for(["ook", "fsk"])("%s Manchester keeps its leading ones, however many", async (modulation) => {
  for (const ones of [1, 2, 7, 8, 24]) {
    const bits = `${"1".repeat(ones)}0${BITS}`;
    expect(rowsOf(await read(record(plain({ modulation, coding: "manchester", bits, repeats: 1 }))))).toEqual([bits]);
  }
});

test.for(["ook", "fsk"])("%s PCM that the input ends in gains no bit that was not sent", async (modulation) => {
  const bits = `${BITS}1111`;
  const samples = record(plain({ modulation, coding: "pcm", bits, repeats: 1, trail: 0 }));
  expect(rowsOf(await read(samples.subarray(0, -2 * 32)))).toEqual([bits.slice(0, -1)]);
});

test.for([
  [0.15, ""],
  [0.35, "0"],
  [0.65, "1"],
])("an FSK carrier that outlasts its last bit by %d of one adds '%s'", async ([part, extra]) => {
  const row = [...[...BITS].map((bit) => (bit === "1" ? 1 : -1)), part];
  expect(rowsOf(await read(record(sending(row, { modulation: "fsk" }))))).toEqual([BITS + extra]);
});

/** FSK through a Gaussian filter. A tone of 0 is the bare carrier. */
function gaussianFsk(tones, { samplesPerBit, bandwidthTime, index }) {
  const sigma = (0.1325 * samplesPerBit) / bandwidthTime;
  const lags = Array.from({ length: 8 * Math.ceil(sigma) + 1 }, (_, at) => at - 4 * Math.ceil(sigma));
  const weight = (lag) => Math.exp(-((lag / sigma) ** 2) / 2) / (sigma * Math.sqrt(2 * Math.PI));
  const samples = silence(0.04);
  for (let at = 0, phase = 0; at < tones.length * samplesPerBit; at++) {
    const tone = lags.reduce((sum, lag) => sum + weight(lag) * (tones[Math.floor((at + lag) / samplesPerBit)] ?? 0), 0);
    phase += 0.3 + (Math.PI * index * tone) / samplesPerBit;
    samples[2 * (2000 + at)] += 0.5 * Math.cos(phase);
    samples[2 * (2000 + at) + 1] += 0.5 * Math.sin(phase);
  }
  return samples;
}

test.for([
  ["with a small shift", 0, { samplesPerBit: 26, bandwidthTime: 0.5, index: 0.5 }],
  ["with very round edges", 0, { samplesPerBit: 30, bandwidthTime: 0.33, index: 1 }],
  ["after a bare carrier", 30, { samplesPerBit: 15, bandwidthTime: 0.5, index: 3 }],
])("Gaussian FSK is read %s", async ([, idle, shape]) => {
  const bits = `${"10".repeat(20)}${BITS}${BITS}`;
  const tones = [...Array(idle).fill(0), ...[...bits].map((bit) => (bit === "1" ? 1 : -1))];
  const rows = [expect.stringContaining(bits.slice(2))];
  expect(await read(gaussianFsk(tones, shape))).toMatchObject([{ modulation: "fsk", coding: "pcm", rows }]);
});

test.for([
  [null, {}],
  ["record at a higher rate", { unit: 3e-5 }],
  ["-Y minlevel", { amplitude: 0.05 }],
  ["-Y minmax", { modulation: "fsk", deviation: 4e3 }],
  ["pulses of FSK", { modulation: "fsk", coding: "pcm", deviation: 4e4 }],
  ["adds zeros", { coding: "pcm", bits: `${BITS}${"0".repeat(30)}11${BITS}${BITS}`, repeats: 1 }],
])("the note on the flex line is %s", async ([note, fixed]) => {
  const [{ flexNote }] = await read(record(plain(fixed)));
  expect(flexNote).toEqual(note && expect.stringContaining(note));
});

test("noise, silence, clicks and plain carriers give no packets", async () => {
  const noise = silence(0.4);
  const filtered = noise.slice();
  for (let at = 2; at < filtered.length; at++) filtered[at] += 0.9 * filtered[at - 2];
  const clicks = noise.map((value, at) => (at % 3571 === 0 ? 1 : value));
  const louder = noise.map((value, at) => (at > noise.length / 2 ? 5 * value : value));
  const carriers = [record(sending([500])), record(sending([500], { lead: 0, trail: 0, snrDb: 400 }))];
  for (const samples of [noise, filtered, clicks, louder, new Float32Array(9000), new Float32Array(2), ...carriers]) {
    expect(await read(samples)).toEqual([]);
  }
});

test.for(["pwm", "manchester"])("%s that fades to a third is read to its end", async (coding) => {
  const samples = record(plain({ coding, snrDb: 30 }));
  const faded = samples.map((value, at) => value * (1 - (0.7 * at) / samples.length));
  expect(rowsOf(await read(faded))).toEqual([BITS, BITS, BITS]);
});

test("FSK with no silence around it is read, though one tone is weaker than the other", async () => {
  const device = plain({ modulation: "fsk", coding: "pcm", bits: BITS + BITS, repeats: 1, lead: 0, trail: 0 });
  const samples = record({ ...device, offset: [0, 0] }).map(
    (value, at) => value * (BITS[Math.floor(at / 100) % 36] === "1" ? 1 : 0.72),
  );
  expect(await read(samples)).toMatchObject([{ modulation: "fsk", rows: [expect.stringContaining(BITS)] }]);
});

test("the last pulse is read though the input ends just after it", async () => {
  const samples = record(sending([...pwm(BITS), -8, 1], { lead: 4e-3, trail: 2e-4 }));
  expect(rowsOf(await read(samples))).toEqual([BITS, "1"]);
});

test("the gaps tell the noise if the input has no longer silence", async () => {
  const [{ snrDb }] = await read(record(sending(pwm(BITS), { unit: 2e-4, lead: 0, trail: 0, offset: [0, 0] })));
  expect(snrDb).toBeCloseTo(25, -0.5);
});

test("phase keying gets no coding", async () => {
  const signal = { keying: "psk", frequency: -0.1, amplitude: 0.35, start: 3000, length: 30000, width: 0.06 };
  const packets = await all(pulses(streamOf(synthesise({ length: 40000, seed: 1, noise: 0.03, signals: [signal] }))));
  expect(packets.filter(({ coding }) => coding !== null)).toEqual([]);
});

test("widths that fit no coding give timings and no rows", async () => {
  const random = randomOf(8);
  const ragged = Array.from({ length: 120 }, (_, at) => (at % 2 ? -1 : 1) * (1 + 5 * random()));
  const [packet] = await read(record(sending(ragged)));
  expect(packet).toMatchObject({ modulation: "ook", coding: null, rows: [], flex: null, timings: { short: null } });
  expect(packet.timings.pulses.length).toBeGreaterThan(3);
});

test("pulses whose frequency wobbles are still OOK, though no coding fits them", async () => {
  const random = randomOf(8);
  const samples = record(sending(Array.from({ length: 120 }, (_, at) => (at % 2 ? -1 : 1) * (1 + 5 * random()))));
  for (let at = 0, phase = 0; at < samples.length; at += 2) {
    phase += Math.floor(at / 80) % 2 ? 0.2 : -0.2;
    const [i, q] = samples.subarray(at, at + 2);
    samples.set([i * Math.cos(phase) - q * Math.sin(phase), i * Math.sin(phase) + q * Math.cos(phase)], at);
  }
  expect(await read(samples)).toMatchObject([{ modulation: "ook", coding: null }]);
});

test("runs that barely stand out from the noise are no packet without a coding", async () => {
  const device = randomDevice(442, { snrDb: 6, amplitude: 0.4, lead: 5e-3, trail: 5e-3 }, 5e4);
  const { format, rate: sampleRate } = device;
  const packets = await all(pulses(fromBytes(inFormat(record(device), format), { format, sampleRate })));
  expect(packets.filter(({ coding }) => coding === null)).toEqual([]);
});

test("given timings read what the packet alone cannot tell", async () => {
  const samples = record(sending(pwm("1".repeat(20))));
  expect(await read(samples)).toMatchObject([{ coding: null, timings: { pulses: [{ count: 20 }] } }]);
  expect(rowsOf(await read(samples, { coding: "pwm", short: { seconds: 2e-4 }, long: 150 }))).toEqual(["1".repeat(20)]);
  expect(rowsOf(await read(samples, { coding: "pcm", short: 50 }))).toEqual([`${"1000".repeat(19)}1`]);
});

test("the guess can be overruled", async () => {
  const samples = record(sending([...pwm(BITS), -10, ...pwm(BITS)]));
  expect(rowsOf(await read(samples))).toEqual([BITS, BITS]);
  expect(rowsOf(await read(samples, { gap: 1000 }))).toEqual([BITS + BITS]);
  expect(rowsOf(await read(samples, { coding: "pcm" }))[0]).toMatch(/^1000100011101000/);
  expect(await read(samples, { modulation: "fsk" })).toEqual([]);
  expect(await read(record(sending([...pwm(BITS), -40, ...pwm(BITS)])), { reset: { seconds: 4e-3 } })).toHaveLength(2);
});

test("without a rate, times are in samples", async () => {
  const samples = record(sending(pwm(BITS), { lead: 0.01 }));
  const [packet] = await all(pulses(fromBytes(inFormat(samples, "cf32"), { format: "cf32" })));
  expect(packet).toMatchObject({ startSeconds: null, timings: { unit: "samples" }, rows: [BITS] });
  expect(Math.abs(packet.start - 2500)).toBeLessThan(6);
  expect(packet.timings.long).toBeCloseTo(150, -0.5);
});

test.for([
  ["level", { amplitude: 0.08, snrDb: 9 }],
  ["frequency and coding", { carrier: -6e4, coding: "ppm" }],
  ["speed", { unit: 4.5e-4 }],
])("devices that follow closely are told apart by %s", async ([, other]) => {
  const ends = { lead: 5e-3, trail: 5e-3, repeats: 1 };
  const blocks = [record(plain(ends)), record(plain({ ...ends, ...other }))];
  expect((await all(pulses(streamOf(blocks)))).map(({ rows }) => rows)).toEqual([[BITS], [BITS]]);
});

test("a brief FSK packet is found just before and just after an OOK one", async () => {
  const ends = { lead: 5e-3, trail: 5e-3, repeats: 1 };
  const bits = `10101010${BITS}${BITS}`;
  const brief = record(
    plain({ ...ends, modulation: "fsk", coding: "pcm", bits, unit: 5e-5, carrier: -3e4, deviation: 3e4 }),
  );
  const packets = await all(pulses(streamOf([brief, record(plain(ends)), brief])));
  expect(packets.map(({ rows }) => rows)).toEqual([[bits], [BITS], [bits]]);
});

test.for(kinds)("a live $modulation $coding packet comes before 0.11 s more have been read", async (kind) => {
  function* live() {
    yield record(plain({ ...kind, trail: 0.11 }));
    throw new Error("read too far");
  }
  const packets = pulses(streamOf(live()));
  expect((await packets.next()).value.rows[0]).toBe(BITS);
  await packets.return();
});

test("after the noise has risen, packets still come one by one", async () => {
  function* live() {
    yield silence(0.05, { snrDb: 40 });
    yield record(plain({ snrDb: 15, lead: 0.1, trail: 0.6 }));
    throw new Error("read too far");
  }
  const packets = pulses(streamOf(live()));
  expect((await packets.next()).value.rows).toEqual([BITS, BITS, BITS]);
  await packets.return();
});

test("a train that never ends comes in packets of whole rows", async () => {
  const repeat = record(sending(pwm(BITS), { lead: 0, trail: 3e-3 }));
  function* endless() {
    for (;;) yield repeat;
  }
  let count = 0;
  for await (const { rows } of pulses(streamOf(endless(), 32e3))) {
    expect(new Set(rows)).toEqual(new Set([BITS]));
    if (++count === 3) break;
  }
});

test("NaN is read as zero, with a warning", async () => {
  const samples = record(plain({}));
  samples[10] = NaN;
  const warnings = [];
  expect(rowsOf(await read(samples, { onWarning: ({ code }) => warnings.push(code) }))).toHaveLength(3);
  expect(warnings).toEqual(["non-finite"]);
});

test.for([
  [{ coding: "nrz" }, "`coding` must be one of"],
  [{ short: 0 }, "at least one sample"],
  [{ short: 9, long: 9 }, "must be longer"],
  [{ coding: "pcm", long: 9 }, "is for pwm and ppm"],
  [{ sync: "10" }, "give that too"],
  [{ sync: "12", pattern: "<<a>>" }, "must be bits"],
  [{ pattern: "<<a:3, b:c>>" }, "(column 10)"],
])("%j is refused", async ([options, message]) => {
  await expect(read(new Float32Array(2), options)).rejects.toMatchObject({
    code: "bad-option",
    message: expect.stringContaining(message),
  });
});
