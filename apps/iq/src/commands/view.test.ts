// The server, as its clients meet it. testing/viewer.test.ts drives the page.
import { once } from "node:events";
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { eventually } from "../../../../testing/eventually.js";
import { sample, sandbox } from "../../../../testing/run-iq.js";
import { pipeToViewer, startViewer, writeSparse } from "../../../../testing/run-viewer.js";
import { sized } from "../../../../testing/size.js";
import { framesIn } from "../view/protocol/frames.js";
import { quoted } from "../view/server/answers/command-line.js";

const AREA = "start=7001&end=21002&low=0.0831&high=0.1577";
const json = async (url) => (await fetch(url)).json();

/** Unlike fetch, this sends the path and the Host as they are given. */
async function send(url, options, body?) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), "response");
  response.resume();
  return response;
}

test("it answers only GET, with the token and a loopback Host, and ends with 0", async () => {
  const box = sandbox();
  const { url, child, done } = await startViewer(box, [sample]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  const { pathname: root, port } = new URL(url);
  const status = async (options, body?) => (await send(url, options, body)).statusCode;

  for (const host of ["localhost:9", "127.0.0.1", "[::1]:8000"]) expect(await status({ headers: { host } })).toBe(200);
  for (const host of ["example.test", "localhost.example.test", "127.0.0.1.example.test:80", "x@localhost"]) {
    expect(await status({ headers: { host } }), host).toBe(403);
  }
  for (const name of ["", "page.js", "page.css", "capture", "status?from=0", `export?${AREA}&format=cu8`]) {
    expect(await status({ path: root + name }), name).toBe(200);
    for (const wrong of ["/", `/${"0".repeat(32)}/`, `${root.slice(0, -2)}/`])
      expect(await status({ path: wrong + name })).toBe(403);
  }
  for (const name of ["../cli.js", "..%2fcli.js", "/page.js", "constructor"])
    expect(await status({ path: root + name })).toBe(404);
  expect((await send(url, { path: root.slice(0, -1) })).headers.location).toBe(root);
  expect(await status({ method: "DELETE" })).toBe(405);
  // The body that is promised never comes, and is not waited for.
  expect(await status({ method: "POST", headers: { "content-length": 1e12 } })).toBe(413);
  expect(await status({ path: `${root}capture?${"x".repeat(2000)}` })).toBe(414);

  const { headers } = await send(url, {});
  expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(headers["content-security-policy"]).not.toMatch(/unsafe|\*|http/);
  expect(headers["referrer-policy"]).toBe("no-referrer");
  if (process.platform === "linux") {
    const listening = `0100007F:${Number(port).toString(16).toUpperCase().padStart(4, "0")} 00000000:0000 0A`;
    expect(readFileSync("/proc/net/tcp", "utf8")).toContain(listening);
  }

  expect(box.iq(["view", sample, "--port", port])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is in use"),
  });
  child.kill("SIGINT");
  expect((await done).status).toBe(0);
  expect(readdirSync(box.folder)).toEqual([]);
  const again = await startViewer(box, [sample, "--port", port]);
  expect(new URL(again.url).port).toBe(port);
  expect(again.url).not.toBe(url);
});

test("on 10 GiB it refuses what is too large, drops what is left, and ends with 0 while it works", async () => {
  const box = sandbox();
  const samples = 5 * 2 ** 30;
  writeSparse(box.path("big_2400k.cs8"), samples, samples - 5000);
  const { url, child, done } = await startViewer(box, ["big_2400k.cs8"]);
  const whole = { start: 0, end: samples, low: -0.5, high: 0.5, columns: 100, rows: 50, fft: 512, mode: "am" };
  const get = (name, change = {}) => fetch(`${url}${name}?${new URLSearchParams({ ...whole, ...change })}`);

  const mistakes = [
    { columns: 1e6 },
    { rows: 1e6 },
    { fft: 2 ** 20 },
    { fft: 100 },
    { end: samples + 1 },
    { start: -1 },
  ];
  for (const change of [...mistakes, { start: "" }, { start: 0.5 }, { low: "NaN" }, { high: -0.5 }]) {
    expect((await get("spectrogram", change)).status, JSON.stringify(change)).toBe(400);
  }
  for (const name of ["traces", "bits", "sound"]) expect((await get(name)).status, name).toBe(413);

  /** How much the very first picture shows depends on the machine's speed. */
  async function firstPicture(change, refined = 0) {
    for await (const { head } of framesIn((await get("spectrogram", change)).body)) {
      if (head.refined >= refined) return head;
    }
  }
  // Each would run for a minute if it were not dropped, and the server takes only eight at once.
  for (let moves = 0; moves < 14; moves++) expect((await firstPicture({ start: moves })).refined).toBeLessThan(1);
  const near = await firstPicture({ start: samples - 9000, columns: 20 }, 1);
  expect(near.highestDbfs).toBeCloseTo(20 * Math.log10(100 / 128), 0);

  await Promise.all([get("status", { from: 0 }), get("spectrogram"), get("export", { format: "cf32" })]);
  child.kill("SIGINT");
  expect((await done).status).toBe(0);
});

describe("the export has the bytes of the command that is shown", () => {
  const hostile = '-it\'s $(touch x) `touch y` "a" *_250k.cu8';
  const bytes = readFileSync(sample);
  const cases = [
    ["a band", "a_433.92M_250k.cu8", [], `${AREA}&format=cf32`],
    ["the whole band", "a.cu8", ["--scale", "grc"], "start=5&end=999&low=-0.5&high=0.5&format=cu8"],
    ["no rate", "a.cu8", [], `${AREA}&format=cs16`],
    [
      "facts and a range",
      "a.bin",
      ["--from", "cs8", "-s", "333.25Hz", "-f", "1234567890.123", "--start", "3s"],
      `${AREA}&format=cs8`,
    ],
    [
      "stages",
      "a_250k.cu8",
      ["--swap-iq", "--remove-dc", "--resample", "100k", "--start", "10ms"],
      `${AREA}&format=cf32`,
    ],
    ["a rate and a frequency from the page", "a_1M.cu8", [], `${AREA}&format=cs16&rate=250k&freq=868.3M`],
    ["the same behind a stage", "a.cu8", ["--swap-iq"], `${AREA}&format=cs16&rate=250k&freq=868.3M`],
    ["normalised", "a_250k.cu8", [], `${AREA}&format=cs8&normalize=1`],
    ["gzip", "a_250k.cu8.gz", [], `${AREA}&format=cf32`],
    ["a pipe", "-", ["--rate", "250k"], `${AREA}&format=cf32`],
    ["a name that a shell would run", `./${hostile}`, [], `${AREA}&format=cu8`],
    ["a name that a terminal would obey", "a\n\x1b[2J'\\é\u202e!.cu8", [], `${AREA}&format=cu8`],
  ];
  test.for(cases.filter((_, index) => index % sized(4, 1) === 0))("%s", async ([, name, flags, query]) => {
    const box = sandbox();
    copyFileSync(sample, box.path("piped"));
    if (name !== "-") writeFileSync(box.path(name), name.endsWith(".gz") ? gzipSync(bytes) : bytes);
    const { url } = await (name === "-" ? pipeToViewer(box, flags, bytes) : startViewer(box, [name, ...flags]));
    const plan = await json(`${url}plan?${query}`);
    const download = Buffer.from(await (await fetch(`${url}export?${query}`)).arrayBuffer());
    const before = readdirSync(box.folder);

    expect(plan.command).toMatch(/^iq convert [ -~é]+$/);
    const { status, stderr } = box.shell(`cat piped | { ${plan.command}; }; exit \${PIPESTATUS[1]}`);
    expect(status, stderr).toBe(0);
    expect(readdirSync(box.folder).sort()).toEqual([...before, plan.fileName].sort());
    expect([download.length, download.equals(readFileSync(box.path(plan.fileName)))]).toEqual([plan.bytes, true]);
  });
});

test.for(["wav", "sigmf"])("an export as %s holds the samples, the tuning and the time", async (format) => {
  const box = sandbox();
  copyFileSync(sample, box.path("gate_20260102T120000Z.cu8"));
  const { url } = await startViewer(box, ["gate_20260102T120000Z.cu8"]);
  const query = `start=25000&end=40000&low=0.08&high=0.16&format=${format}`;
  expect((await fetch(`${url}export?${query}`)).status).toBe(422);
  const { fileName, command } = await json(`${url}plan?${query}&rate=250k&freq=433.92M`);
  expect(fileName).toBe(`gate_20260102T120000.100Z_433.95M_25k.${format}`);
  const download = await fetch(`${url}export?${query}&rate=250k&freq=433.92M`);
  writeFileSync(box.path(`x.${format}`), Buffer.from(await download.arrayBuffer()));
  expect(JSON.parse(box.iq(["info", `x.${format}`, "--json"]).stdout)).toMatchObject({
    ...{ samples: 1500, sampleRate: 25e3, centerFrequency: 433.95e6, warnings: [] },
    startTime: expect.stringMatching(/^2026-01-02T12:00:00\.10*Z$/),
  });
  box.shell(command);
  expect(box.iq(["convert", fileName, "-"]).bytes.equals(box.iq(["convert", `x.${format}`, "-"]).bytes)).toBe(true);
});

test.for([
  ["ook", "amplitude"],
  ["fsk", "frequency"],
])("the bits between the cursors are those that were sent by %s", async ([keying, by]) => {
  const box = sandbox();
  const bits = "1010101000101101110101000001111101100111";
  box.iq([
    "generate",
    "a_250k.cu8",
    "--length",
    "0.1s",
    "--noise",
    "-30",
    "--packet",
    `30k:-12:20ms:${keying}:pcm:400us:${bits}`,
  ]);
  const { url } = await startViewer(box, ["a_250k.cu8"]);
  const read = (symbols) => json(`${url}symbols?start=5000&end=9000&low=-0.05&high=0.29&by=auto&symbols=${symbols}`);
  expect(await read(40)).toEqual({ by, bits, doubtful: 0 });
  expect((await read(37)).doubtful).toBeGreaterThan(0);
});

test("the page's threshold and gap find what those flags would, and a slip is explained", async () => {
  const box = sandbox();
  const { url } = await startViewer(box, [sample]);
  const counts = [];
  for (const flags of [{ gap: "20ms" }, { threshold: "40" }, {}]) {
    const words = Object.entries(flags).flatMap(([name, text]) => [`--${name}`, text]);
    const { bursts } = JSON.parse(box.iq(["bursts", sample, "--json", ...words]).stdout);
    const status = () => json(`${url}status?from=0&${new URLSearchParams(flags)}`);
    await eventually(async () => expect((await status()).searched).toBe(1));
    expect((await status()).bursts.map(({ start }) => start)).toEqual(bursts.map(({ start }) => start));
    counts.push(bursts.length);
  }
  expect(new Set(counts).size).toBe(3);
  expect(await (await fetch(`${url}capture?rate=2,4M`)).text()).toBe("2,4M: write it as 2.4M");
  expect((await fetch(`${url}capture?gap=1h`)).status).toBe(422);
});

test("an export that loses the signal gives iq convert's warning, once", async () => {
  const box = sandbox();
  writeFileSync(box.path("loud_250k.cf32"), new Float32Array(2000).fill(3));
  const { url } = await startViewer(box, ["loud_250k.cf32", "--floor", "-40"]);
  const query = "start=0&end=1000&low=-0.5&high=0.5&format=cu8";
  const { stderr } = box.shell((await json(`${url}plan?${query}`)).command);
  const [, warning] = /warning: (.*saturated.*)/.exec(stderr);
  for (let times = 0; times < 2; times++) await (await fetch(`${url}export?${query}`)).arrayBuffer();
  await eventually(async () => {
    const { warnings } = await json(`${url}status?from=0`);
    expect(warnings.filter((text) => text.includes("saturated"))).toEqual([`the download ${warning}`]);
  });
});

test("an export says when its name's frequency does not hold throughout", async () => {
  const box = sandbox();
  copyFileSync(sample, box.path("b_100M_250k.cu8"));
  box.iq(["join", sample, "b_100M_250k.cu8", "both.sigmf"]);
  const { url } = await startViewer(box, ["both.sigmf"]);
  const remarks = async (span) => (await json(`${url}plan?${span}&low=0.1&high=0.2&format=cf32`)).remarks;
  expect(await remarks("start=100000&end=200000")).toEqual([expect.stringContaining("retuned")]);
  for (const span of ["start=0&end=140000", "start=140000&end=200000"]) expect(await remarks(span)).toEqual([]);
  await (await fetch(`${url}export?start=100000&end=200000&low=0.1&high=0.2&format=cf32`)).arrayBuffer();
  expect((await json(`${url}status?from=0`)).warnings).not.toContainEqual(expect.stringContaining("retune"));
});

test("a file that has been cut short is refused with the reason", async () => {
  const box = sandbox();
  copyFileSync(sample, box.path("a_250k.cu8"));
  const { url } = await startViewer(box, ["a_250k.cu8"]);
  writeFileSync(box.path("a_250k.cu8"), "");
  for (const name of ["traces", "bits", "sound", "export"]) {
    const response = await fetch(`${url}${name}?${AREA}&columns=9&mode=am&format=cu8`);
    expect([response.status, await response.text()], name).toEqual([422, expect.stringContaining("become shorter")]);
  }
});

test("its bursts are those of iq bursts, counted from the range's start", async () => {
  const box = sandbox();
  const { url } = await startViewer(box, [sample, "--start", "5000"]);
  const { bursts } = JSON.parse(box.iq(["bursts", sample, "--start", "5000", "--json"]).stdout);
  await eventually(async () => expect((await json(`${url}status?from=0`)).searched).toBe(1));
  const [{ origin }, status] = [await json(`${url}capture`), await json(`${url}status?from=1`)];
  expect(status.bursts.map(({ start, end }) => [origin + start, end - start])).toEqual(
    bursts.slice(1).map(({ start, length }) => [start, length]),
  );
  expect(status.bursts).toHaveLength(4);
  for (const { start, end, padded } of status.bursts) {
    expect([start - padded.start >= 2500, padded.end - end]).toEqual([true, 2500]);
  }
});

test.for([
  ["nbfm", "31250"],
  ["usb", "27343.75"],
  ["lsb", "35156.25"],
])("its %s is that of iq demod, tuned to %s Hz", async ([mode, shift]) => {
  const box = sandbox();
  const { url } = await startViewer(box, [sample]);
  const response = await fetch(`${url}sound?start=7000&end=21000&low=0.109375&high=0.140625&mode=${mode}`);
  const wav = Buffer.from(await response.arrayBuffer());
  const tuning = ["--mode", mode, "--shift", shift, "--bandwidth", mode === "nbfm" ? "7812.5" : "7500"];
  const { bytes } = box.iq(["demod", sample, "-", "--start", "7000", "--end", "21000", ...tuning]);
  expect([wav.toString("latin1", 0, 4), bytes.length]).toEqual(["RIFF", 2 * 0.056 * 48_000]);
  expect(wav.subarray(44).equals(bytes)).toBe(true);
});

test("what cannot be viewed is refused before a URL is printed", () => {
  const { iq, path } = sandbox();
  writeFileSync(path("real.f32"), new Uint8Array(64));
  for (const [args, status, words] of [
    [["missing.cu8"], 1, "no such file"],
    [["real.f32"], 1, "not I/Q"],
    [[sample, "--port", "65536"], 2, "from 0 to 65535"],
  ]) {
    expect(iq(["view", ...args])).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) });
  }
});

test("it opens the URL in a browser, unless told not to", async () => {
  const box = sandbox();
  writeFileSync(box.path("browser"), '#!/bin/sh\necho "$1" >> opened\n');
  chmodSync(box.path("browser"), 0o755);
  vi.stubEnv("BROWSER", box.path("browser"));
  await json(`${(await startViewer(box, [sample])).url}capture`);
  expect(existsSync(box.path("opened"))).toBe(false);
  const [line] = await once(box.start(["view", sample]).child.stdout, "data");
  await eventually(() => expect(readFileSync(box.path("opened"), "utf8")).toBe(String(line)));
});

test("on Windows, the export command has quotes that cmd knows", () => {
  expect(quoted("C:\\my captures\\a.cu8", "win32")).toBe('"C:\\my captures\\a.cu8"');
});

test("sound is refused with the reason, for an unknown mode or an unknown rate", async () => {
  const box = sandbox();
  copyFileSync(sample, box.path("bare.cu8"));
  const [known, bare] = await Promise.all([sample, "bare.cu8"].map((input) => startViewer(box, [input])));
  for (const [{ url }, mode, status, words] of [
    [known, "morse", 400, "mode must be one of"],
    [bare, "am", 422, "Sound needs the sample rate"],
  ]) {
    const response = await fetch(`${url}sound?${AREA}&mode=${mode}`);
    expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(words)]);
  }
});
