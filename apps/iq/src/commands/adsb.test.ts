import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { buffer } from "node:stream/consumers";
import { avrLine, beastFrame, sbsLine } from "@bin/adsb";
import { fromHex, toHex } from "@bin/core/bytes";
import { decode } from "@bin/stream";
import { expect, onTestFinished, test } from "vitest";
import { hasLinuxScript, installed, sample, sandbox } from "../../../../testing/run-iq.js";
import { aircraftTable, Logbook, MOST_LOGGED } from "../reports/aircraft.js";
import { Sky } from "../reports/sky.js";

function withSky() {
  const box = sandbox();
  expect(box.iq(["generate", "sky.cu8", "--adsb", "3", "--length", "900ms"]).status).toBe(0);
  return { ...box, adsb: (...args) => box.iq(["adsb", "sky.cu8", "--rate", "2.4M", ...args]) };
}

test("each format has the same frames, and the grammars read them back in any chunks", async () => {
  const { adsb } = withSky();
  const frames = adsb("--json")
    .stdout.trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(frames.length).toBeGreaterThan(20);
  expect(frames.filter((frame) => Math.abs(frame.latitude - 53) < 1.1).length).toBe(3);
  for (const [grammar, { bytes }] of [
    [avrLine, adsb("--raw")],
    [beastFrame, adsb("--beast")],
  ]) {
    for (const size of [1, 7, 1000]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      const found = [];
      for await (const one of decode(grammar, chunks)) found.push(one);
      expect(found.map((one) => toHex(one.bytes))).toEqual(frames.map(({ hex }) => hex));
      if (grammar === beastFrame) expect(found[5].timestamp / 12e6).toBeCloseTo(frames[5].startSeconds, 6);
    }
  }
  // A range keeps the input's own count of samples.
  const last = JSON.parse(adsb("--json", "--start", "300ms").stdout.trimEnd().split("\n").at(-1));
  expect(Math.abs(last.start - frames.at(-1).start)).toBeLessThanOrEqual(1);
});

test.skipIf(!installed("dump1090-mutability"))("dump1090 finds the same frames in what generate makes", () => {
  const { adsb, shell } = withSky();
  const theirs = shell("dump1090-mutability --ifile sky.cu8 --raw").stdout;
  expect(theirs.length).toBeGreaterThan(500);
  expect(adsb("--raw").stdout).toBe(theirs);
});

test("a frame is printed while the pipe is still open, and Ctrl-C is a normal end", async () => {
  const { adsb, path, start } = withSky();
  const first = JSON.parse(adsb("--json").stdout.split("\n")[0]);
  const { child, done } = start(["adsb", "-", "--rate", "2.4M", "--raw"]);
  child.stdin.write(readFileSync(path("sky.cu8")).subarray(0, 2 * (first.start + 2.4 * 150)));
  expect(String(await once(child.stdout, "data"))).toBe(`*${first.hex};\n`);
  child.kill("SIGINT");
  expect((await done).status).toBe(0);
});

test.skipIf(!hasLinuxScript())("a terminal gets a live table, and then its screen back", () => {
  const { shell } = withSky();
  // It goes in a variable, because script copies its command to the top of the file.
  const untilDrawn = 'until grep -q "3 aircraft" screen && grep -q TEST3 screen; do sleep 0.05; done';
  const { stdout } = shell(
    `export WAIT='${untilDrawn}'
    SHELL=bash TERM=xterm script -qefc '(cat sky.cu8; eval "$WAIT") | iq adsb - --rate 2.4M' screen </dev/null`,
  );
  const [before, live, after] = stdout.replaceAll("\x1b", "^").split(/\^\[\?1049[hl]/);
  expect(before).toBe("");
  expect(live).toMatch(/3 aircraft.*Age.*TEST3/s);
  expect(after).toMatch(/^Address .*TEST3.*from 3 aircraft/s);
});

test("a server's failure is told last, after the table and its summary", async () => {
  const { path, start } = withSky();
  const sent = Buffer.concat([Buffer.from("RTL0\0\0\0\x05\0\0\0\x1d", "latin1"), readFileSync(path("sky.cu8"))]);
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .resume()
      .end(sent),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { status, stderr } = await start(["adsb", `rtl_tcp://127.0.0.1:${server.address().port}`]).done;
  expect(status).toBe(1);
  expect(stderr).toMatch(/ aircraft\niq: .*closed the connection; read only the first [\d,]+ samples\n$/);
});

test("a capture with no frame gets a warning in each format", () => {
  const { iq } = withSky();
  for (const format of [[], ["--json"], ["--beast"]]) {
    expect(iq(["adsb", "sky.cu8", "--rate", "3.2M", "--quiet", ...format])).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^iq: warning: sky.cu8: no frame was found; check the rate.*\n$/),
    });
  }
});

test("a faint aircraft is listed on its second frame, with what its first told", () => {
  const sky = new Sky(undefined);
  const add = (hex, startSeconds, isLone) => sky.add({ bytes: fromHex(hex), startSeconds, repairedBits: 0, isLone });
  add("8d4d20232004d0f4cb1820b0efd4", 0, true);
  add("8da12345589b82aaab40009b04a1", 0, true);
  expect(sky.inRange(1)).toEqual([]);
  add("5d4d20237a55a6", 2, false);
  expect(sky.inRange(3)).toMatchObject([{ callsign: "AMC421", messages: 2 }]);
  expect(sky.inRange(100)).toEqual([]);
  expect(sky.end()).toMatchObject({ aircraft: [{ icao: "4d2023" }], lone: 1 });
});

test("the live table has the most recently heard first", () => {
  const sky = new Sky(undefined);
  const add = (hex, startSeconds) => sky.add({ bytes: fromHex(hex), startSeconds, repairedBits: 0 });
  const order = (now) => sky.inRange(now).map(({ icao }) => icao);
  add("8d4d20232004d0f4cb1820b0efd4", 0);
  add("8da12345589b82aaab40009b04a1", 2);
  expect(order(2.5)).toEqual(["a12345", "4d2023"]);
  add("5d4d20237a55a6", 4);
  expect(order(4.5)).toEqual(["4d2023", "a12345"]);
});

test("time follows the capture's clock through a range and a jump, and is null without one", async () => {
  const { adsb, iq, path } = withSky();
  const linesOf = ({ stdout }) =>
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  expect(linesOf(adsb("--json"))[0]).toMatchObject({ time: null, addressType: "icao" });

  const starts = ["2024-02-29T23:59:59.800Z", "2025-01-01T00:00:00.000Z"];
  const captures = starts.map((time, at) => ({ "core:sample_start": at * 1.2e6, "core:datetime": time }));
  const global = { "core:datatype": "cu8", "core:sample_rate": 2.4e6, "core:version": "1.2.6" };
  writeFileSync(path("x.sigmf-meta"), JSON.stringify({ global, captures, annotations: [] }));
  writeFileSync(path("x.sigmf-data"), readFileSync(path("sky.cu8")));
  const frames = linesOf(iq(["adsb", "x.sigmf-meta", "--json", "--start", "100ms"]));
  expect(new Set(frames.map(({ time }) => time.slice(0, 7)))).toEqual(new Set(["2024-02", "2024-03", "2025-01"]));
  for (const { time, startSeconds } of frames) {
    const [, milliseconds, micros] = /^(.*\.\d{3})(\d{3})Z$/.exec(time);
    const part = Number(startSeconds >= 0.5);
    const elapsed = Date.parse(`${milliseconds}Z`) - Date.parse(starts[part]) + micros / 1000;
    expect(elapsed).toBeCloseTo(1000 * (startSeconds - part / 2), 2);
  }

  const lines = [];
  for await (const line of decode(sbsLine, iq(["adsb", "x.sigmf-meta", "--sbs"]).bytes)) lines.push(line);
  const { generatedDate, generatedTime } = lines.at(-1);
  expect(Date.parse(`${generatedDate.replaceAll("/", "-")}T${generatedTime}`)).toBe(Date.parse(frames.at(-1).time));
  expect(lines.filter(({ latitude }) => Math.abs(latitude - 53) < 1.1)).toHaveLength(3);
});

test("--listen sends a file's frames to its client, and nothing to stdout", async () => {
  const { adsb, start } = withSky();
  const { child, done } = start(["adsb", "sky.cu8", "--rate", "2.4M", "--beast", "--listen", "0"]);
  const printed = buffer(child.stdout);
  const [, port] = /Listening on 127\.0\.0\.1:(\d+)/.exec(await once(child.stderr, "data"));
  expect(await buffer(connect(port, "127.0.0.1").end())).toEqual(adsb("--beast").bytes);
  expect([(await done).status, (await printed).length]).toEqual([0, 0]);
});

test("a port that is in use is told before the input is read", async () => {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const { done } = sandbox().start(["adsb", "-", "--sbs", "--listen", String(server.address().port)]);
  expect(await done).toEqual({
    status: 1,
    stderr: expect.stringMatching(/^iq: --listen 127.0.0.1:\d+: the port is in use/),
  });
});

test("mistakes get advice", () => {
  const { iq } = sandbox();
  const told = (...args) => {
    const { status, stderr } = iq(args, args.includes("-") ? "\x80".repeat(100) : undefined);
    return `${status} ${stderr}`;
  };
  expect(told("adsb", "-")).toMatch(/^2 .*sample rate, which is unknown; give --rate/);
  expect(told("adsb", sample)).toMatch(/^2 .*250 kS\/s.*at least 2 MS\/s/);
  expect(told("adsb", sample, "--rate", "2M")).toMatch(/^0 iq: warning: .*aircraft send on 1090 MHz/);
  expect(told("adsb", sample, "--raw", "--json")).toMatch(/^2 .*choose one/);
  expect(told("adsb", sample, "--listen", "30003")).toMatch(/^2 .*--listen needs a format/);
  expect(told("adsb", sample, "--sbs", "--listen", "70000")).toMatch(/^2 .*a port up to 65535/);
  expect(told("adsb", sample, "--position", "-151,33")).toMatch(/^2 .*latitude comes first/);
  expect(told("generate", "x_250k.cu8", "--adsb", "2")).toMatch(/^2 .*at least 2 MS\/s/);
});

test("the table fits 80 columns, and the logbook has a bound", () => {
  const widest = {
    ...{ icao: "abcdef", anonymous: true, callsign: "ABCDEFGH", altitudeFeet: 126_700, groundSpeedKnots: 4088 },
    ...{ verticalRateFeetPerMinute: -32_640, latitude: -89.5, longitude: -179.5, messages: 499_999, lastSeconds: 0 },
  };
  expect(aircraftTable([widest], 59).map((line) => line.length)).toEqual([79, 79]);

  const logbook = new Logbook();
  for (const again of [widest, { icao: "abcdef", anonymous: true, messages: 1 }]) logbook.add(again);
  expect(logbook.aircraft).toMatchObject([{ callsign: "ABCDEFGH", messages: 500_000 }]);
  for (let n = 0; n < MOST_LOGGED; n++) logbook.add({ icao: String(n), firstSeconds: n });
  expect([logbook.aircraft.length, logbook.overflowed]).toEqual([MOST_LOGGED, true]);
});
