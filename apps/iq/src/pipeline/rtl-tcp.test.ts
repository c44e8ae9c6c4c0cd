import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { openCapture, writeCapture } from "@bin/capture";
import { expect, onTestFinished, test } from "vitest";
import { parseAddress } from "../../../../packages/capture/src/sources/rtl-tcp.js";
import { eventually } from "../../../../testing/eventually.js";
import { sample, sandbox } from "../../../../testing/run-iq.js";

const samples = readFileSync(sample);
const greeting = Buffer.from("RTL0\0\0\0\x05\0\0\0\x1d", "latin1");
/** rtl_tcp sends blocks of this size, and iq drops whole blocks. So a repeated one reads the same wherever iq starts. */
const block = samples.subarray(0, 262_144);
/** What iq makes of a server's pace is tested on a simulated clock, in @bin/capture's sources/receiver. */
const TIMELESS = { stoppedClock: true };

/** Greets, and sends blocks until one `isLast`. */
async function replay(socket, { first = block, pauseMs = 0, isLast = () => false } = {}) {
  const send = (bytes) => new Promise((resolve) => socket.write(bytes, resolve));
  // The greeting comes in two parts, and the next one ends in the middle of a sample.
  await send(greeting.subarray(0, 5));
  await send(Buffer.concat([greeting.subarray(5), first.subarray(0, 1001)]));
  await send(first.subarray(1001));
  while (!socket.destroyed && !isLast()) await setTimeout(pauseMs).then(() => send(block));
}

/** A client's handler, and the commands that it has been sent, in hex. */
function listening(options) {
  const heard = { commands: "" };
  function client(socket) {
    socket.on("data", (bytes) => {
      heard.commands += bytes.toString("hex");
    });
    return replay(socket, options);
  }
  return { client, expectCommands: (hex) => eventually(() => expect(heard.commands).toBe(hex)) };
}

async function serve(onClient) {
  const server = createServer((socket) => onClient(socket.on("error", () => {}).resume()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { server, address: `rtl_tcp://127.0.0.1:${server.address().port}` };
}

async function record(onClient, ...flags) {
  const { start, path, folder } = sandbox();
  const { address } = await serve(onClient);
  const { child, done } = start(["convert", address, "out.cu8", "--quiet", ...flags], TIMELESS);
  return { child, done, files: () => readdirSync(folder), kept: () => readFileSync(path("out.cu8")) };
}

test("tunes the server, drops what may predate that, and records up to --length", async () => {
  const { client, expectCommands } = listening({ first: Buffer.alloc(block.length) });
  const flags = "--freq 1.7G --rate 250k --gain 49.6 --ppm -3 --length 0.5s".split(" ");
  const { done, kept } = await record(client, ...flags);
  expect(await done).toEqual({ status: 0, stderr: "" });
  expect(kept().equals(samples.subarray(0, 250_000))).toBe(true);
  await expectCommands("05fffffffd" + "020003d090" + "016553f100" + "0300000001" + "04000001f0");
});

test("a frequency that the tuner cannot reach is sent, with a warning", async () => {
  const { client, expectCommands } = listening();
  const { done } = await record(client, "--freq", "2.4G", "--length", "9");
  expect(await done).toEqual({ status: 0, stderr: expect.stringMatching(/R820T .* 1766 MHz.* may not be of 2.4 GHz/) });
  await expectCommands("018f0d1800");
});

test.for([
  ["convert @ door_433.92M_250k.cu8", "020003d090" + "0119dd1800"],
  ["convert @ door_433.92M_250k.sigmf --rate 250k", "020003d090" + "0119dd1800"],
  ["convert @ door_433.95M_50k.cu8 --rate 250k --shift 30k --resample 50k", "020003d090" + "0119dd1800"],
  ["convert @ take_250kHz.wav --rate 250k", "020003d090"],
  ["join @ door_433.92M_250k.cu8", "020003d090" + "0119dd1800"],
  ["bursts @ --annotate door_433.92M_250k.sigmf", "020003d090" + "0119dd1800"],
])("the output's name tunes the server: %s", async ([line, commands]) => {
  const { client, expectCommands } = listening();
  const { address } = await serve(client);
  const { done } = sandbox().start([...line.replace("@", address).split(" "), "--length", "100k", "--quiet"], TIMELESS);
  expect(await done).toEqual({ status: 0, stderr: "" });
  await expectCommands(commands);
});

test("a name that the server was not tuned to draws a warning", async () => {
  const { address } = await serve(replay);
  const { warnings } = await writeCapture(
    sandbox().path("x_433.92M_250k.cu8"),
    await openCapture(address, { length: 9 }),
  );
  expect(warnings).toEqual([
    expect.stringContaining("says 250 kS/s, but the server was not asked"),
    expect.stringContaining("says 433.92 MHz, but the server was not asked"),
  ]);
});

test("--gain 0 is a fixed gain, with a note that --strict lets pass", async () => {
  const { client, expectCommands } = listening();
  const { address } = await serve(client);
  const { done } = sandbox().start(["dump", address, "--gain", "0", "--length", "1", "--strict"], TIMELESS);
  expect(await done).toEqual({ status: 0, stderr: expect.stringContaining("--gain auto") });
  await expectCommands("0300000001" + "0400000000");
});

test("a server that is slower than its rate fails --strict, and the recording is kept", async () => {
  const { start, path } = sandbox();
  // On the real clock, since a busy machine can only make the server slower.
  const { address } = await serve((socket) => replay(socket, { pauseMs: 200 }));
  const { done } = start(["convert", address, "out.cu8", "--quiet", "--rate", "3M", "--length", "500k", "--strict"]);
  expect(await done).toEqual({ status: 1, stderr: expect.stringMatching(/at [\d.]+ kS\/s for .*, not at 3 MS\/s/) });
  expect(readFileSync(path("out.cu8"))).toHaveLength(1_000_000);
});

test("if the server stops before the settings are sure to hold, its samples are kept with a warning", async () => {
  const { done, kept } = await record((socket) => socket.end(Buffer.concat([greeting, block])), "--rate", "250k");
  expect(await done).toEqual({ status: 1, stderr: expect.stringMatching(/may predate.*\n.*closed the connection/) });
  expect(kept().equals(block)).toBe(true);
});

test("a command that keeps no samples does not say that it kept them", async () => {
  const { address } = await serve((socket) => socket.end(Buffer.concat([greeting, block])));
  const { stderr } = await sandbox().start(["stats", address]).done;
  expect(stderr).toContain("closed the connection; read only the first 131,072 samples\n");
});

test("Ctrl-C is the normal end", async () => {
  let sent = false;
  const { child, done, kept, files } = await record((socket) =>
    socket.write(Buffer.concat([greeting, samples]), () => {
      sent = true;
    }),
  );
  await eventually(() => expect(sent && files().length > 0).toBe(true));
  child.kill("SIGINT");
  expect(await done).toEqual({ status: 0, stderr: "" });
  expect(kept().equals(samples)).toBe(true);
});

test("a dropped connection is an error, and what arrived is kept", async () => {
  const { done, kept } = await record((socket) => socket.end(Buffer.concat([greeting, samples.subarray(0, 101)])));
  expect(await done).toEqual({
    status: 1,
    stderr: expect.stringMatching(/^iq: .*closed the connection; kept the first 50 samples\n$/),
  });
  expect(kept()).toEqual(samples.subarray(0, 100));
});

test.each([
  ["--length", 0, ["--length", "140000"]],
  ["Ctrl-C", 0, []],
  ["a dropped connection", 1, []],
])("iq demod gives the audio that it would from a file, when %s ends it", async (ending, status, range) => {
  const { start, iq, path } = sandbox();
  const flags = [..."--freq 433.92M --rate 250k --shift 30k --mode nbfm --audio-rate 15625".split(" "), ...range];
  const heard = [];
  const { client, expectCommands } = listening({
    pauseMs: 100,
    isLast: () => ending !== "--length" && heard.length > 0,
  });
  const { address } = await serve(async (socket) => {
    await client(socket);
    if (ending === "Ctrl-C") child.kill("SIGINT");
    else socket.end();
  });
  const { child, done } = start(["demod", address, "-", ...flags], TIMELESS);
  child.stdout.on("data", (chunk) => heard.push(chunk));
  expect(await done).toEqual({ status, stderr: status === 0 ? "" : expect.stringContaining("closed the connection") });

  // Sixteen samples make one of sound, and both take two bytes.
  const audio = Buffer.concat(heard);
  writeFileSync(path("same.cu8"), Buffer.alloc(16 * audio.length, block));
  expect(audio.length).toBeGreaterThanOrEqual(block.length / 16);
  expect(audio.equals(iq(["demod", "same.cu8", "-", ...flags]).bytes)).toBe(true);
  // --shift is ours to do: the receiver stays at 433.92 MHz.
  await expectCommands("020003d090" + "0119dd1800");
});

test("a server that is silent, from the start or later, is an error", { tags: "full" }, async () => {
  const never = await record(() => {});
  const later = await record((socket) => socket.write(Buffer.concat([greeting, samples])));
  expect(await never.done).toEqual({ status: 1, stderr: expect.stringContaining("busy with another client") });
  expect(await later.done).toEqual({ status: 1, stderr: expect.stringContaining("sent nothing for 5 s") });
  expect([never.files(), later.kept().equals(samples)]).toEqual([[], true]);
});

test("another kind of server is named as such", async () => {
  const { done, files } = await record((socket) => socket.write("SSH-2.0-OpenSSH_9.2\r\n"));
  expect(await done).toEqual({ status: 1, stderr: expect.stringContaining("not an rtl_tcp server") });
  expect(files()).toEqual([]);
});

test("a refused connection says so", async () => {
  const { server, address } = await serve(() => {});
  await once(server.close(), "close");
  expect(sandbox().iq(["stats", address])).toMatchObject({ status: 1, stderr: expect.stringContaining("refused") });
});

test("a frequency that has lost its unit is pointed out", async () => {
  const { done } = await record((socket) => socket.end(), "--freq", "1090", "--strict");
  expect(await done).toEqual({ status: 1, stderr: expect.stringContaining("write --freq 1090M") });
});

test("addresses", () => {
  expect(parseAddress("rtl_tcp://pi.local")).toEqual({ host: "pi.local", port: 1234 });
  expect(parseAddress("rtl_tcp://[::1]:7373/")).toEqual({ host: "::1", port: 7373 });
  for (const bad of ["rtl_tcp://", "rtl_tcp://a:0", "rtl_tcp://a:65536", "rtl_tcp:a:1"]) {
    expect(() => parseAddress(bad)).toThrow("expected rtl_tcp://host:port");
  }
});
