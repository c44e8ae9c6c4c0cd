import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inFormat, randomDevice, record } from "../../../../packages/dsp/src/pulses/devices.fixture.js";
import { installed, sandbox } from "../../../../testing/run-iq.js";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";

const BITS = "0101101000111100100101101101";
const linesOf = (text) => text.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
const packetFlags = (kind, start = "50ms", bits = BITS) => ["--packet", `20k:-3:${start}:${kind}:300us:${bits}:3`];

function rtl433Rows(flex, path) {
  const { stdout } = spawnSync("rtl_433", ["-R", "0", "-X", flex, "-F", "json", path], { encoding: "utf8" });
  return [...stdout.matchAll(/"len" : ([1-9]\d*), "data" : "(\w+)"/g)].map(([, length, hex]) =>
    Array.from(hex, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, "0"))
      .join("")
      .slice(0, length),
  );
}

/** A row's first and last two bits depend on the slicer. */
function expectAlike(rows, expected) {
  expect(rows).toHaveLength(expected.length);
  rows.forEach((row, at) => {
    expect(row).toContain(expected[at].slice(2, -2));
    expect(Math.abs(row.length - expected[at].length)).toBeLessThanOrEqual(2);
  });
}

test("what generate sends is read back, in each modulation and coding", () => {
  const { iq } = sandbox();
  const kinds = ["ook", "fsk"].flatMap((keying) => ["pwm", "ppm", "manchester", "pcm"].map((c) => `${keying}:${c}`));
  const flags = kinds.flatMap((kind, at) => packetFlags(kind, `${50 + 300 * at}ms`, `1${BITS}`));
  iq(["generate", "all_250k.cu8", "--length", "2.5s", "--noise", "-25", ...flags]);
  const packets = linesOf(iq(["pulses", "all_250k.cu8", "--json"]).stdout);
  expect(packets.map(({ modulation, coding }) => `${modulation}:${coding}`)).toEqual(kinds);
  for (const { rows } of packets) expect(rows).toEqual(Array(3).fill(`1${BITS}`));
});

test("the text folds repeats, and fields are fit for JSON", () => {
  const { iq } = sandbox();
  iq(["generate", "x.cu8", ...packetFlags("ook:pwm"), ...packetFlags("ook:pwm", "500ms")]);
  const { stdout } = iq(["pulses", "x.cu8", "--sync", "1101", "--pattern", "<<a:5>>"]);
  expect(stdout).toMatch(
    /short 7[45][.\d]* samples.*\{28\} 5a3c96d {2}x3\n {2}fields {2}a 3 {2}x3\n.*the same again\n$/s,
  );
  const [{ fields }] = linesOf(
    iq(["pulses", "x.cu8", "--json", "--pattern", "<<a:1/unit:8, b:2/binary, c/bits>>"]).stdout,
  );
  expect(fields[0]).toEqual({ a: 0x5a, b: "3c96", c: "1101" });
});

test("a bad pattern is a usage error with its caret, before any input is opened", () => {
  const { status, stderr } = sandbox().iq(["pulses", "missing.cu8", "--pattern", "<<a:3, b:c>>"]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^iq: --pattern: no earlier segment binds c.*\n<<a:3, b:c>>\n {9}\^\n$/);
});

test("generate refuses a packet that would be cut short", () => {
  const { status, stderr } = sandbox().iq(["generate", "x.cu8", "--length", "60ms", ...packetFlags("ook:pwm")]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("give --length 39500 or more")]);
});

test("a packet on a pipe is printed while the pipe is still open", async () => {
  const { iq, start } = sandbox();
  const { child, done } = start(["pulses", "-", "--rate", "250k", "--json"]);
  child.stdin.write(iq(["generate", "-", "--to", "cu8", "--length", "200ms", ...packetFlags("ook:pwm")]).bytes);
  const [line] = await once(child.stdout, "data");
  expect(JSON.parse(line).rows).toEqual([BITS, BITS, BITS]);
  child.stdin.end();
  expect((await done).status).toBe(0);
});

test.skipIf(!installed("rtl_433"))("rtl_433 gives the same rows with the flex line of simulated devices", () => {
  const { iq, path } = sandbox();
  const kinds = ["ook pwm", "ook ppm", "ook manchester", "ook pcm", "fsk pwm", "fsk ppm", "fsk manchester", "fsk pcm"];
  const audible = { rate: 250e3, snrDb: 25, amplitude: 0.8, lead: 0.03, trail: 0.12, carrier: 1e4, deviation: 4e4 };
  const paths = [...kinds, ...kinds].map((kind, seed) => {
    const [modulation, coding] = kind.split(" ");
    const bits = `10101010101010101010${BITS}${BITS}`;
    const device = randomDevice(seed, { ...audible, modulation, coding, bits, unit: 2e-4 + seed * 2e-5, stretch: 0 });
    writeFileSync(path(`${seed}_250k.cu8`), inFormat(record(device), "cu8"));
    return path(`${seed}_250k.cu8`);
  });
  const packets = linesOf(iq(["pulses", "--json", ...paths]).stdout);
  for (const file of paths) {
    const own = packets.filter(({ input }) => input === file);
    expect(rtl433Rows(own[0].flex, file), own[0].flex).toEqual(own.flatMap(({ rows }) => rows));
  }
});

test.skipIf(!installed("rtl_433"))("the flex line gives exactly the rows of Manchester, however they start", () => {
  const { iq, path } = sandbox();
  const audible = { rate: 250e3, snrDb: 25, amplitude: 0.8, lead: 0.03, trail: 0.12, carrier: 1e4, stretch: 0 };
  const halves = (bits) => [...bits].flatMap((bit) => (bit === "1" ? [1, -1] : [-1, 1]));
  const sent = [
    ...["1", "1".repeat(24), "000"].map((start) => [start + BITS, halves(start + BITS)]),
    [`1${BITS}`, [8, -1, ...halves(BITS)]],
  ];
  const paths = sent.map(([, units], seed) => {
    const row = units.map((width) => width * 4e-4);
    const device = randomDevice(seed, { ...audible, modulation: "ook", row, unit: 4e-4, repeats: 2, pause: 8e-3 });
    writeFileSync(path(`${seed}_250k.cu8`), inFormat(record(device), "cu8"));
    return path(`${seed}_250k.cu8`);
  });
  const packets = linesOf(iq(["pulses", "--json", ...paths]).stdout);
  expect(packets.map(({ rows }) => rows)).toEqual(sent.map(([bits]) => [bits, bits]));
  for (const { flex, input, rows } of packets) expect(rtl433Rows(flex, input)).toEqual(rows);
});

describe.skipIf(!hasSharedData)("real recordings", () => {
  const answers = hasSharedData ? linesOf(readFileSync(sharedData("pulses", "expected.jsonl"), "utf8")) : [];

  test.for(answers)("$file", ({ file, modulation, coding, rows: expected, rtl_433: decoded }) => {
    const path = sharedData("pulses", file);
    const packets = linesOf(sandbox().iq(["pulses", path, "--json"]).stdout);
    for (const packet of packets) expect(packet).toMatchObject({ modulation, coding });
    const rows = packets.flatMap((packet) => packet.rows);
    expectAlike(rows, expected);
    if (decoded && installed("rtl_433")) expectAlike(rtl433Rows(packets[0].flex, path), rows);
  });

  test("one pattern reads the Nexus sensor", () => {
    const pattern = "<<id:8, _:4, tenths:12/signed, 15:4, humidity:8>>";
    const { stdout } = sandbox().iq(["pulses", sharedData("pulses", "nexus_250k.cu8"), "--pattern", pattern]);
    expect(stdout).toContain("id 181, tenths 190, humidity 71  x12");
  });

  test("a clipped FSK doorbell has the id that rtl_433 decodes", () => {
    const path = sharedData("captures", "g001_868.3M_250k.cu8");
    const [{ fields }] = linesOf(sandbox().iq(["pulses", path, "--json", "--pattern", "<<inverse:20>>"]).stdout);
    expect(fields.map(({ inverse }) => inverse ^ 0xfffff)).toEqual(Array(50).fill(903989));
  });
});
