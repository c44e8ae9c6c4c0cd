import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { addAt, noise, tone } from "../../../../packages/dsp/src/filters/signals.fixture.js";
import { sample, sandbox } from "../../../../testing/run-iq.js";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";
import { sized } from "../../../../testing/size.js";

const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0);

const WELCH = `
import json, sys, numpy
from scipy import signal
for path, size in json.loads(sys.argv[1]):
    samples = numpy.fromfile(path, numpy.complex64).astype(complex)
    frequencies, psd = signal.welch(samples, 250e3, nperseg=min(size, len(samples)), nfft=size, detrend=False, return_onesided=False)
    print(json.dumps([numpy.fft.fftshift(values).tolist() for values in (frequencies, 10 * numpy.log10(psd))]))`;

function spectrumOf(samples, ...flags) {
  const { iq, path } = sandbox();
  writeFileSync(path("x.cf32"), samples);
  const result = iq(["spectrum", "x.cf32", ...flags]);
  return { ...result, text: result.bytes.toString(), json: () => JSON.parse(result.bytes.toString()) };
}

// One test, since loading scipy takes longer than all the rest.
test.skipIf(!python)("it is within 0.01 dB of scipy.signal.welch", () => {
  const { iq, path } = sandbox();
  // It has many segments, and the tone is in only some. At full size it is long enough for more threads.
  iq(["generate", "long.cu8", "--length", sized("600001", "8400001"), "--noise", "-30", "--burst", "20k:-10:1s:1s"]);
  const cases = [
    ...[16, 1024, 1200, 65536].map((size) => [sample, size]),
    [sample, 1024, "--length", "301"],
    ["long.cu8", 1024],
    ...(hasSharedData ? [[sharedData("captures/g002_433.92M_250k.cu8"), 1024]] : []),
  ];
  const files = cases.map(([input, size, ...flags], index) => {
    expect(iq(["convert", input, `${index}.cf32`, ...flags]).status).toBe(0);
    return [path(`${index}.cf32`), size];
  });
  const scipy = spawnSync(python, ["-c", WELCH, JSON.stringify(files)], { encoding: "utf8", maxBuffer: 2 ** 26 });
  expect(scipy.status, scipy.stderr).toBe(0);
  const answers = scipy.stdout.split("\n");
  const furthest = (a, b) => Math.max(...a.map((value, bin) => Math.abs(value - b[bin])));
  for (const [index, [file, size]] of files.entries()) {
    const ours = JSON.parse(iq(["spectrum", file, "--rate", "250k", "--fft", String(size), "--json"]).stdout);
    const [frequencies, psdDb] = JSON.parse(answers[index]);
    const label = cases[index].join(" ");
    expect(ours.psdDb, label).toHaveLength(size);
    expect(furthest(ours.frequencies, frequencies), label).toBeLessThan(1e-6);
    expect(furthest(ours.psdDb, psdDb), label).toBeLessThan(0.01);
  }
});

test("it reads off tones, the noise floor and the occupied band", () => {
  const samples = addAt(addAt(noise(200_000, 1e-4), 0, tone(200_000, 0.1234, 0.5)), 0, tone(200_000, -0.3, 0.1));
  const report = spectrumOf(samples, "--rate", "1M", "--json").json();
  expect(report.noiseFloorPsdDb).toBeCloseTo(-100, 0);
  expect(report.peaks).toHaveLength(2);
  expect(Math.abs(report.peaks[0].frequency - 123_400)).toBeLessThan(25);
  expect(report.peaks[0].powerDbfs).toBeCloseTo(-6.02, 1);
  expect(report.peaks[1].powerDbfs).toBeCloseTo(-20, 1);
  expect(Math.abs(report.occupiedBandwidth - 423_400)).toBeLessThan(3000);
});

test.each([1024, 5000, 100_000])("%d samples of noise have no peak, and fill the band", (count) => {
  const { peaks, occupiedBandwidth } = spectrumOf(noise(count, 1), "--json").json();
  expect(peaks).toEqual([]);
  expect(occupiedBandwidth).toBeCloseTo(0.99, 1);
});

test("without a rate, every form says that frequencies are in cycles a sample", () => {
  const samples = addAt(noise(5000, 0.01), 0, tone(5000, 0.25));
  expect(spectrumOf(samples, "--json").json()).toMatchObject({ frequencyUnit: "cycles/sample", sampleRate: null });
  expect(spectrumOf(samples, "--csv").text).toMatch(/^frequency_cycles_per_sample,psd_db\n-0\.5,-\d+\.\d+\n/);
  expect(spectrumOf(samples).text).toMatch(/cycles a sample.*\+0\.2500 cycles\/sample/s);
});

test("the chart fits 80 columns, and peaks above its tone", () => {
  const { text } = spectrumOf(addAt(noise(50_000, 0.01), 0, tone(50_000, 0.2)), "--rate", "1M", "--freq", "100M");
  const lines = text.split("\n");
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(80);
  const column = lines.find((line) => /[▁-█]/.test(line)).search(/[▁-█]/);
  expect(lines.find((line) => line.includes("100.2")).slice(column - 2, column + 3)).toBe("100.2");
});

test("silence has no level", () => {
  const report = spectrumOf(new Float32Array(8192), "--json").json();
  expect(report).toMatchObject({ noiseFloorPsdDb: null, occupiedBandwidth: null, peaks: [] });
  expect(new Set(report.psdDb)).toEqual(new Set([null]));
  expect(spectrumOf(new Float32Array(8192)).text).toContain("silent");
});

test("frames with a NaN are left out, and said to be", () => {
  const samples = tone(10_240, 0.25);
  samples[10_001] = Number.NaN;
  const report = spectrumOf(samples, "--json").json();
  expect(report.frames).toBe(17);
  expect(report.peaks[0].powerDbfs).toBeCloseTo(0, 3);
  expect(report.warnings).toEqual([expect.stringContaining("2 of 19 FFT frames")]);
  expect(spectrumOf(samples.fill(Number.NaN))).toMatchObject({ status: 1, stdout: "" });
});

test.each([
  [["--fft", "1000"], "such as 1024"],
  [["--fft", "0"], "such as 16"],
  [["--fft", "1G"], "such as 262144"],
  [["--json", "--csv"], "one of --json and --csv"],
])("%j is bad usage", (flags, message) => {
  expect(spectrumOf(tone(10, 0), ...flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
