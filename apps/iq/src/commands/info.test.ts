import { readdirSync, truncateSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sample, sandbox } from "../../../../testing/run-iq.js";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";

const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("the table tells each fact, and where it came from", () => {
  const { iq, path } = sandbox();
  writeFileSync(path("baseband_137100000Hz_03-04-05_02-01-2024.bin"), Buffer.alloc(4800, 127));
  expect(iq(["info", "baseband_137100000Hz_03-04-05_02-01-2024.bin", "--rate", "48k"]).stdout).toMatchInlineSnapshot(`
    "baseband_137100000Hz_03-04-05_02-01-2024.bin
      Container    raw
      Format       cu8                  assumed; --from names another
      Sample rate  48 kS/s              from --rate
      Frequency    137.1 MHz            from the name
      Samples      2,400
      Duration     50 ms
      Start time   2024-01-02T03:04:05  from the name, which gives no time zone
    "
  `);
});

test("a terabyte is described without being read, and a bad input does not stop the rest", () => {
  const { iq, path } = sandbox();
  writeFileSync(path("big_2M4.cu8"), "");
  truncateSync(path("big_2M4.cu8"), 2 ** 40);
  const { status, stdout, stderr } = iq(["info", "--json", "missing", "big_2M4.cu8", "-"], Buffer.alloc(600, 127));
  expect([status, stderr]).toEqual([1, "iq: missing: no such file or folder\n"]);
  expect(lines(stdout)).toMatchObject([
    { input: "big_2M4.cu8", samples: 2 ** 39, durationSeconds: 2 ** 39 / 2.4e6, origins: { format: "name" } },
    { input: "-", samples: null, sampleRate: null, durationSeconds: null, origins: { format: "assumed" } },
  ]);
});

test("--verify passes a sound recording, fails a changed one, and warns when there is no hash", () => {
  const { iq, path } = sandbox();
  iq(["convert", sample, "x.sigmf-meta"]);
  expect(iq(["info", "--verify", "x"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/SHA-512 +matches/) });
  truncateSync(path("x.sigmf-data"), 1000);
  const { status, stdout, stderr } = iq(["info", "--verify", "--json", "x", sample]);
  expect([status, lines(stdout).map(({ verified }) => verified)]).toEqual([1, [false, null]]);
  expect(stderr).toMatch(/do not match core:sha512.*nothing was verified/s);
});

test("metadata cannot drive the terminal", () => {
  const { iq, path } = sandbox();
  const global = { "core:datatype": "cu8", "core:metadata_only": true, "core:description": "\x1b[2Jhi" };
  writeFileSync(path("x.sigmf-meta"), JSON.stringify({ global }));
  expect(iq(["info", "x"]).stdout).toContain("\\u001b[2Jhi");
});

const adsb = ["cf32", 400_000, 2e6, 1090e6, "2026-08-21T01:30:06.582407Z"];
const logo = ["s16", 288_000, 48e3, null, "2021-06-18T23:17:51.163959Z"];
const gnuRadio = ["cf32", 2500, 250e3, 433.92e6];

/** Format, samples, rate, frequency and start time. */
const KNOWN = {
  "HDSDR_20230515_072359Z_15047kHz_AF.wav": ["s16", 949_760, 48e3, 15_046_899, "2023-05-15T07:23:59.475Z"],
  "adsb_offair_2m.sigmf-data": adsb,
  "adsb_offair_2m.sigmf-meta": adsb,
  "enocean.complex": ["cf32", 49_100],
  "g001_433.92M_250k.cu8": ["cu8", 262_144, 250e3, 433.92e6],
  "g001_868.3M_250k.cu8": ["cu8", 393_216, 250e3, 868.3e6],
  "g002_433.92M_250k.cu8": ["cu8", 131_072, 250e3, 433.92e6],
  "homematic.complex32s": ["cs16", 117_396],
  "modes1.bin": ["cu8", 356_868],
  "rtlsdr_868.625M_2M4_issue48.cu8": ["cu8", 102_400, 2.4e6, 868.625e6],
  "sigmf_logo.sigmf-data": logo,
  "sigmf_logo.sigmf-meta": logo,
  "test_1641427457780.iq": ["cu8", 262_144],
  "gr310_meta_detached.dat": gnuRadio,
  "gr310_meta_detached.dat.hdr": gnuRadio,
  "gr310_meta_inline.dat": gnuRadio,
  "ramp.cu8": ["cu8", 256],
  "ramp.grc-flowgraph.cfile": ["cf32", 256],
  "pcmwaveformat-16bit-44100Hz-mono-extra.wav": ["s16", 4, 44_100],
  "pcmwaveformat-8bit-44100Hz-mono.wav": ["u8", 4, 44_100],
  "pop.wav": ["s16", 100, 44_100],
  "small.wav": ["s16", 0, 44_100],
  "waveformatex-16bit-44100Hz-stereo.wav": ["cs16", 4, 44_100],
  "waveformatex-ieeefloat-44100Hz-mono.wav": ["f32", 4, 44_100],
  "waveformatextensible-24bit-192kHz-mono.wav": ["s24", 4, 192_000],
};

test.skipIf(!hasSharedData)("it is right on every real file", () => {
  const { iq } = sandbox();
  const paths = ["captures", "gnuradio", "wav"].flatMap((folder) =>
    readdirSync(sharedData(folder))
      .filter((name) => !/^(LICENSE|expected\.json)/.test(name))
      .map((name) => sharedData(folder, name)),
  );
  const reports = lines(iq(["info", "--json", ...paths]).stdout);
  expect(reports).toHaveLength(Object.keys(KNOWN).length);
  for (const report of reports) {
    const name = report.input.split("/").at(-1);
    const [format, samples, sampleRate = null, centerFrequency = null, startTime = null] = KNOWN[name];
    const warnings = name.endsWith(".iq") ? [expect.stringContaining("--from cs16")] : [];
    const isIq = format.startsWith("c");
    expect(report, name).toMatchObject({ format, samples, sampleRate, centerFrequency, startTime, isIq, warnings });
  }
  expect(lines(iq(["info", "--json", "--verify", sharedData("captures", "sigmf_logo")]).stdout)[0].verified).toBe(true);
});
