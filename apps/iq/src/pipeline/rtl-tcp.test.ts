import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { parseAddress } from "@bin/capture/internal";
import { expect, onTestFinished, test, vi } from "vitest";
import { sample, sandbox } from "../../../../testing/run-iq.js";

const samples = readFileSync(sample);
const greeting = Buffer.from("RTL0\0\0\0\x05\0\0\0\x1d", "latin1");

async function serve(onClient) {
  const server = createServer((socket) => onClient(socket.on("error", () => {}).resume()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return { server, address: `rtl_tcp://127.0.0.1:${server.address().port}` };
}

async function record(onClient, ...flags) {
  const { start, path, folder } = sandbox();
  const { address } = await serve(onClient);
  const { child, done } = start(["convert", address, "out.cu8", "--quiet", ...flags]);
  return { child, done, files: () => readdirSync(folder), kept: () => readFileSync(path("out.cu8")) };
}

test("tunes the server, and records what follows the greeting up to --length", async () => {
  let commands = "";
  const client = (socket) => {
    socket.write(greeting.subarray(0, 5), () => socket.write(Buffer.concat([greeting.subarray(5), samples])));
    socket.on("data", (bytes) => {
      commands += bytes.toString("hex");
    });
  };
  const { done, kept } = await record(
    client,
    ..."--freq 2.4G --rate 250k --gain 49.6 --ppm -3 --length 0.5s".split(" "),
  );
  expect(await done).toEqual({ status: 0, stderr: "" });
  expect(kept().equals(samples.subarray(0, 250_000))).toBe(true);
  await vi.waitFor(() =>
    expect(commands).toBe("05fffffffd" + "020003d090" + "018f0d1800" + "0300000001" + "04000001f0"),
  );
});

test("Ctrl-C is the normal end", async () => {
  let sent = false;
  const { child, done, kept, files } = await record((socket) =>
    socket.write(Buffer.concat([greeting, samples]), () => {
      sent = true;
    }),
  );
  await vi.waitUntil(() => sent && files().length > 0, { timeout: 20_000 });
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
  const { start, iq } = sandbox();
  const flags = [..."--freq 433.92M --rate 250k --shift 30k --mode nbfm --audio-rate 22050".split(" "), ...range];
  let commands = "";
  const { address } = await serve((socket) => {
    socket.on("data", (bytes) => {
      commands += bytes.toString("hex");
    });
    // The first part ends in the middle of a sample.
    socket.write(Buffer.concat([greeting, samples.subarray(0, 1001)]), () =>
      socket[status === 0 ? "write" : "end"](samples.subarray(1001)),
    );
  });
  const { child, done } = start(["demod", address, "-", ...flags]);
  const expected = iq(["demod", sample, "-", ...flags]).bytes;
  const heard = [];
  child.stdout.on("data", (chunk) => heard.push(chunk));
  if (ending === "Ctrl-C") {
    // All but the last 100 ms comes while the connection is still open.
    await vi.waitUntil(() => Buffer.concat(heard).length > expected.length - 2 * 2205, { timeout: 20_000 });
    child.kill("SIGINT");
  }
  expect(await done).toEqual({ status, stderr: status === 0 ? "" : expect.stringContaining("closed the connection") });
  expect([expected.length, Buffer.concat(heard).equals(expected)]).toEqual([2 * 12_348, true]);
  // --shift is ours to do: the receiver stays at 433.92 MHz.
  await vi.waitFor(() => expect(commands).toMatch(/^020003d0900119dd1800/));
});

test("a server that is silent, from the start or later, is an error", async () => {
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
