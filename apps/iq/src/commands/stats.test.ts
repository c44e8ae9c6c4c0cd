import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { closeTo } from "../../../../testing/close-to.js";
import { installed, sample, sandbox } from "../../../../testing/run-iq.js";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";

const reports = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

describe.skipIf(!hasSharedData)("real captures", () => {
  test("give numpy's figures", () => {
    const { iq } = sandbox();
    const expected = JSON.parse(readFileSync(sharedData("captures/expected.json"), "utf8"));
    const cases = Object.entries(expected).filter(([, { stats }]) => stats);
    expect(cases.length).toBeGreaterThanOrEqual(7);
    for (const [name, { stats }] of cases) {
      const [report] = reports(iq(["stats", "--json", "--from", stats.format, sharedData("captures", name)]));
      expect(report, name).toMatchObject(closeTo(stats, 9));
    }
  });

  test("a clipped capture's .cfile still shows it", () => {
    const { shell } = sandbox();
    const { stdout } = shell(`iq convert "${sharedData("captures/g001_868.3M_250k.cu8")}" x.cfile; iq stats x.cfile`);
    expect(stdout).toMatch(/Clipping: [\d.]+% .* Lower the gain/);
  });
});

test("each input gets a line with its own warnings, and a bad one does not stop the rest", () => {
  const { iq, path } = sandbox();
  writeFileSync(path("nan.cfile"), Float32Array.of(NaN, 0, 0.5, 0));
  writeFileSync(path("zero.cfile"), new Float32Array(4));
  const run = iq(["stats", "--json", "nan.cfile", "missing", "zero.cfile"]);
  expect(run.status).toBe(1);
  expect(reports(run)).toMatchObject([
    {
      input: "nan.cfile",
      samples: 2,
      nonFiniteSamples: 1,
      i: { mean: 0.5 },
      warnings: [expect.stringContaining("NaN")],
    },
    { input: "zero.cfile", meanPowerDbfs: null, sampleRate: null, phaseImbalanceDegrees: null, warnings: [] },
  ]);
});

test.each([
  ["--noise -15", []],
  ["--noise 0", ["Clipping"]],
  ["--noise -38", ["Weak signal"]],
  ["--noise -15 --tone 0:-15", ["DC offset"]],
])("the advice for %s", (flags, advice) => {
  const { stdout } = sandbox().shell(`iq generate x.cu8 --length 20k ${flags} && iq stats x.cu8`);
  expect(stdout).toContain("Mean power");
  expect(stdout.match(/Clipping|Weak signal|DC offset/g) ?? []).toEqual(advice);
});

test("values whose squares overflow are refused, not measured wrongly", () => {
  const run = sandbox().iq(["stats", "-", "--from", "cf64"], Buffer.from(Float64Array.of(0, -1e200, 0, 0).buffer));
  expect(run).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("too large to measure") });
});

describe("--merge", () => {
  test.skipIf(!installed("parallel"))(
    "the manual's GNU Parallel recipe gives the whole capture's results",
    { tags: "full" },
    () => {
      const { shell, iq, path } = sandbox();
      const manual = readFileSync(new URL("../../../../docs/recipes.md", import.meta.url), "utf8");
      const recipe = /```sh\n([^`]*parallel[^`]*)```/.exec(manual)[1].replace(/step=\d+/, "step=33333");
      copyFileSync(sample, path("capture.cu8"));
      const run = shell(`set -e; export PARALLEL_SHELL=bash PARALLEL_HOME=$PWD; ${recipe}`);
      expect(run.status, run.stderr).toBe(0);
      expect(readFileSync(path("capture.cfile")).equals(iq(["convert", "capture.cu8", "-"]).bytes)).toBe(true);
      expect(reports(run)).toEqual([closeTo(reports(iq(["stats", "--json", "capture.cu8"]))[0], 10)]);
    },
  );

  test("reads reports as Windows saves them", () => {
    const { iq } = sandbox();
    const line = iq(["stats", "--json", sample]).stdout.trim();
    for (const encoding of ["utf8", "utf16le"]) {
      const saved = Buffer.from(`\ufeff${line}\r\n\r\n${line}\r\n`, encoding);
      expect(reports(iq(["stats", "--merge", "--json", "-"], saved))).toMatchObject([{ samples: 280_000 }]);
    }
  });

  test("tells when a range is missing or repeated, in any order", () => {
    const { iq } = sandbox();
    const part = (start) => iq(["stats", "--json", sample, "--start", start, "--length", "1000"]).stdout;
    const [a, b, c] = ["1000", "2000", "3000"].map(part);
    const merged = (...parts) => reports(iq(["stats", "--merge", "--json", "-"], parts.join("")))[0];
    expect(merged(c, a, b)).toMatchObject({ start: 1000, samples: 3000, warnings: [] });
    expect(merged(c, a, a)).toMatchObject({
      start: null,
      warnings: [
        `${sample}: no report covers samples 2,000 to 2,999`,
        `${sample}: samples 1,000 to 1,999 are counted more than once`,
      ],
    });
  });

  test("refuses what is not a report, and parts of different captures", () => {
    const { iq } = sandbox();
    const line = iq(["stats", "--json", sample]).stdout;
    for (const [second, message] of [
      [line.slice(0, 50), "stdin, line 2: this is not JSON"],
      ["null", '"samples" is missing'],
      [line.replace(/"std":[\d.]+/, '"std":"1"'), '"i.std" is missing or wrong'],
      [line.replace('"format":"cu8"', '"format":"cs8"'), '"format" is cs8, but was cu8'],
    ]) {
      const run = iq(["stats", "--merge", "-"], line + second);
      expect(run).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
    }
  });
});

test("the advice does not blame the receiver for a wrong format, whoever chose it", () => {
  const { iq, shell } = sandbox();
  const make = (format, name) => `iq generate - --tone 9k:-30 --noise -40 --length 4096 --to ${format} > ${name}`;
  shell([make("cs8", "a.bin"), make("cs8", "b.cu8"), make("cu8", "c.cs8")].join(";"));
  const { stdout, stderr } = iq(["stats", "a.bin", "b.cu8", "c.cs8"]);
  expect(stdout.match(/--from \w+|gain and/g)).toEqual(["--from cs8", "--from cs8", "--from cu8"]);
  expect(stderr).toBe("iq: warning: a.bin: reading this as cu8, but it looks like cs8; if so, use --from cs8\n");
});

test("a merged report repeats its parts' doubt about the format", () => {
  const { iq, path } = sandbox();
  iq(["convert", sample, "signed.bin", "--to", "cs8"]);
  writeFileSync(path("part.json"), iq(["stats", "--json", "signed.bin"]).bytes);
  expect(iq(["stats", "--merge", "part.json"]).stdout).toContain("Try --from cs8");
});
