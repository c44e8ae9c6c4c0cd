import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { eventually } from "../../../../testing/eventually.js";
import { installed, sample, sandbox } from "../../../../testing/run-iq.js";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";
import { pocsagCapture } from "./pocsag.fixture.js";

/** Runs Python with numpy and scipy, and gives what it prints as JSON. */
function judge(box, script) {
  writeFileSync(
    box.path("judge.py"),
    `import json, numpy as np\nfrom scipy import signal\nfrom scipy.io import wavfile\n${script}`,
  );
  const { status, stdout, stderr } = box.shell("OPENBLAS_NUM_THREADS=1 /usr/bin/python3 judge.py");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

const pythonHas = (name) => existsSync(`/usr/lib/python3/dist-packages/${name}`);

const STRONGEST = `
def strongest(x, rate):
    part = x[rate // 10 : rate // 5].astype(float)
    power = abs(np.fft.rfft(part)) ** 2
    return [int(power.argmax()) * 10, bool(power.max() > 1e4 * (power.sum() - power.max()))]
`;

test.skipIf(!pythonHas("scipy"))(
  "each station that generate makes is heard alone, with 40 dB SINAD",
  { tags: "full" },
  () => {
    const box = sandbox();
    const stations = { wbfm: "-200k", nbfm: "30k", am: "60k", usb: "90k", lsb: "90k" };
    const flags = Object.entries(stations).map(
      ([mode, at], index) => `--station ${at}:-20:${mode}:${700 + 200 * index}`,
    );
    const demods = Object.entries(stations).map(
      ([mode, at]) => `iq demod x_1000k.cs16 ${mode}.wav --mode ${mode} --shift ${at} --strict`,
    );
    const script = [
      `iq generate x_1000k.cs16 --length 0.3s ${flags.join(" ")} --station 300k:-20:wbfm:1k:3k`,
      ...demods,
      "iq demod x_1000k.cs16 stereo.wav --mode wbfm --shift 300k --stereo --audio-rate 44.1k --strict",
    ];
    const { status, stderr } = box.shell(script.join(" && "));
    expect(status, stderr).toBe(0);
    expect(stderr).toContain("Wrote 300 ms of stereo audio to stereo.wav, at 44.1 kS/s");
    const heard = judge(
      box,
      `${STRONGEST}
files = [wavfile.read(name + ".wav") for name in "wbfm nbfm am usb lsb stereo".split()]
print(json.dumps([[len(x), *strongest(side, rate)] for rate, x in files for side in np.atleast_2d(x.T)]))`,
    );
    const mono = [700, 900, 1100, 1300, 1500].map((tone) => [14_400, tone, true]);
    expect(heard).toEqual([...mono, [13_230, 1000, true], [13_230, 3000, true]]);
  },
);

test.skipIf(!pythonHas("gnuradio"))("GNU Radio hears generate's stereo on the same sides", () => {
  const box = sandbox();
  box.iq(["generate", "x_384k.cf32", "--length", "0.5s", "--station", "0:-6:wbfm:1k:3k"]);
  const tones = judge(
    box,
    `${STRONGEST}
from gnuradio import analog, blocks, gr
graph, receiver = gr.top_block(), analog.wfm_rcv_pll(384e3, 8, 75e-6)
sides = [blocks.vector_sink_f(), blocks.vector_sink_f()]
graph.connect(blocks.file_source(8, "x_384k.cf32"), receiver)
for index, side in enumerate(sides): graph.connect((receiver, index), side)
graph.run()
print(json.dumps([strongest(np.array(side.data())[9600:], 48000)[0] for side in sides]))`,
  );
  expect(tones).toEqual([1000, 3000]);
});

test.skipIf(!hasSharedData || !pythonHas("scipy"))("real recordings sound as they do from GNU Radio", () => {
  const box = sandbox();
  const [narrow, wide] = ["nbfm_144.47M_280k.cu8", "wbfm_100.1M_250k.cu8"].map((name) => sharedData("audio", name));
  box.iq(["demod", narrow, ..."nbfm.wav --mode nbfm --shift 30k --deemphasis 75us --audio-rate 8k".split(" ")]);
  expect(box.iq(["demod", wide, ..."wbfm.wav --mode wbfm --stereo --strict".split(" ")]).status).toBe(0);
  const results = judge(
    box,
    `
def compare(name, start, end):
    rate, theirs = wavfile.read(f"${sharedData("audio")}/{name}.gnuradio.wav")
    ours = np.atleast_2d(wavfile.read(name + ".wav")[1].T).mean(0)
    band = signal.butter(4, [300, 3000], "band", fs=rate, output="sos")
    a, b = (signal.sosfilt(band, x)[int(start * rate) : int(end * rate)] for x in (ours, theirs))
    return [len(ours) - len(theirs), signal.correlate(a, b).max() / np.linalg.norm(a) / np.linalg.norm(b)]
print(json.dumps([compare("nbfm", 1, 4.4), compare("wbfm", 0, 1)]))`,
  );
  for (const [extraSamples, correlation] of results) {
    expect(extraSamples).toBe(0);
    expect(correlation).toBeGreaterThan(0.95);
  }
});

test.skipIf(!installed("multimon-ng")).each([
  [512, 0],
  [1200, 2000],
  [2400, -1500],
])("multimon-ng reads a page at %d baud, mistuned by %d Hz", (baud, error) => {
  const { path, shell } = sandbox();
  const text = "Meet at the mast @@@@ 1900";
  writeFileSync(path("x_250k.cu8"), pocsagCapture({ address: 1234567, text, baud, rate: 250e3, offset: 50e3 + error }));
  const { stdout } = shell(
    `iq demod x_250k.cu8 - --mode nbfm --shift 50k --audio-rate 22050 | multimon-ng -q -t raw -a POCSAG${baud} -`,
  );
  expect(stdout).toMatch(new RegExp(`^POCSAG${baud}: Address: 1234567 +Function: 3 +Alpha: +${text}`));
});

test("a file that is large enough for two threads gives the bytes that a pipe does", { tags: "full" }, () => {
  const { shell, path } = sandbox();
  writeFileSync(path("x.cu8"), Buffer.alloc(2 ** 25 + 20_000, readFileSync(sample)));
  const flags = "--from cu8 --rate 2.4M --shift 100k --mode wbfm --start 7 --audio-rate 44.1k --strict";
  const { status, stderr } = shell(`iq demod x.cu8 a.wav ${flags} && cat x.cu8 | iq demod - b.wav ${flags}`);
  expect(status, stderr).toBe(0);
  expect(readFileSync(path("a.wav")).equals(readFileSync(path("b.wav")))).toBe(true);
});

describe("a live input", () => {
  const bytes = readFileSync(sample);
  const FLAGS = ["--rate", "250k", "--mode", "am", "--shift", "30k"];

  test("is heard before it ends, all but the last 100 ms, and as from a file", async () => {
    const { start, iq } = sandbox();
    const { child, done } = start(["demod", "-", "-", ...FLAGS]);
    const chunks = [];
    child.stdout.on("data", (chunk) => chunks.push(chunk));
    child.stdin.write(bytes.subarray(0, 100_001));
    await eventually(() => expect(Buffer.concat(chunks).length).toBeGreaterThan(2 * 4800));
    child.stdin.end(bytes.subarray(100_001));
    expect(await done).toEqual({ status: 0, stderr: "" });
    expect(Buffer.concat(chunks).equals(iq(["demod", sample, "-", ...FLAGS]).bytes)).toBe(true);
  });

  test("keeps its audio on Ctrl-C", async () => {
    const { start, iq, path, folder } = sandbox();
    const { child, done } = start(["demod", "-", "live.wav", "--quiet", ...FLAGS], { stoppedClock: true });
    child.stdin.write(bytes.subarray(0, 50_000));
    const isPartWav = (name) => readFileSync(path(name)).length > 44 && readFileSync(path(name))[0] === 0x52;
    await eventually(() => expect(readdirSync(folder).some(isPartWav)).toBe(true));
    child.kill("SIGINT");
    expect(await done).toEqual({ status: 0, stderr: "" });
    iq(["demod", sample, "file.wav", "--length", "25000", ...FLAGS]);
    expect(readFileSync(path("live.wav")).equals(readFileSync(path("file.wav")))).toBe(true);
  });

  test("keeps what fits on a full disk, where a file input leaves nothing", () => {
    const { shell, path, folder } = sandbox();
    const flags = FLAGS.join(" ");
    expect(shell(`ulimit -f 40; iq demod "${sample}" file.wav ${flags}`).status).toBe(1);
    const { status, stderr } = shell(`ulimit -f 40; iq demod - live.wav ${flags} < <(cat "${sample}")`);
    expect([status, readdirSync(folder)]).toEqual([1, ["live.wav"]]);
    expect(stderr).toContain("kept the first");
    const kept = readFileSync(path("live.wav"));
    expect(kept.length).toBeGreaterThan(40_000);
    expect([kept.readUint32LE(4), kept.readUint32LE(40)]).toEqual([kept.length - 8, kept.length - 44]);
  });
});

test.each([
  ["demod missing.cu8 a.wav", "--mode is missing; choose one of wbfm, nbfm, am, usb, lsb"],
  ["demod missing.cu8 a.wav --mode am --stereo", "--stereo needs --mode wbfm"],
  ["demod missing.cu8 a.wav --mode am --audio-rate 48", "--audio-rate must be a number from 1000"],
  ["demod missing.cu8 a.mp3 --mode am", "a.mp3: audio is not written as .mp3"],
  ["generate a.cu8 --station 100k:-6:wbfm", "a station reaches 176 kHz from the centre"],
  ["generate a.cu8 --station 0:-6:am:1k:2k", "only wbfm has a second tone"],
])("iq %s is refused before anything is read", (line, message) => {
  const { iq, folder } = sandbox();
  const { status, stderr } = iq(line.split(" "));
  expect([status, readdirSync(folder)]).toEqual([2, []]);
  expect(stderr).toContain(message);
});

test.for([
  ["--mode fm --tune 433.95M", "--mode nbfm --shift 30k"],
  ["--mode WFM_ST", "--mode wbfm --stereo"],
  ["--mode wfm(mono)", "--mode wbfm"],
  ["--mode CW-L", "--mode lsb --bandwidth 1200 --shift 700"],
])("%s is %s", (lines) => {
  const { iq } = sandbox();
  const [one, other] = lines.map((line) => iq(["demod", sample, "-", "--length", "20k", ...line.split(" ")]).stdout);
  expect([one.length > 0, one === other]).toEqual([true, true]);
});
