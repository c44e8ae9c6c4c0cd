import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { sample, sandbox } from "../../../../testing/run-iq.js";

const bytes = readFileSync(sample);

test("a batch goes on past a bad input, and names each output after its input", () => {
  const { iq, path } = sandbox();
  copyFileSync(sample, path("a_433.92M_250k.cu8"));
  writeFileSync(path("b.1.cu8.gz"), gzipSync(bytes));
  writeFileSync(path("bad.wav"), "RIFF\0\0\0\0WAVE");
  const { status, stderr } = iq(["convert", "a_433.92M_250k.cu8", "bad.wav", "b.1.cu8.gz", "new/out/", "-q"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^iq: bad.wav: .*\n$/)]);
  expect(readdirSync(path("new/out")).sort()).toEqual(["a_433.92M_250k.cfile", "b.1.cfile"]);
  expect(readFileSync(path("new/out/b.1.cfile")).equals(iq(["convert", sample, "-"]).bytes)).toBe(true);

  iq(["convert", "a_433.92M_250k.cu8", "b.1.cu8.gz", "new", "--to", "cs16"]);
  iq(["convert", "a_433.92M_250k.cu8", "new/", "--container", "wav", "--to", "cs16"]);
  expect(readdirSync(path("new")).sort()).toEqual(["a_433.92M_250k.cs16", "a_433.92M_250k.wav", "b.1.cs16", "out"]);
});

test("a batch that would give two inputs one name, or replace an input, does not", () => {
  const { iq, path } = sandbox();
  mkdirSync(path("d"));
  for (const name of ["a.cu8", "d/a.cs8", "b.cu8"]) copyFileSync(sample, path(name));
  const clash = iq(["convert", "b.cu8", "a.cu8", "d/a.cs8", "out/"]);
  expect([clash.status, clash.stderr, existsSync(path("out"))]).toEqual([2, expect.stringContaining("both"), false]);
  const onto = iq(["convert", "d/a.cs8", "b.cu8", "./", "--to", "cu8", "--force", "--length", "9"]);
  expect([onto.status, readFileSync(path("b.cu8")).equals(bytes)]).toEqual([1, true]);
});

test("ranges by --end, joined from a file and a pipe, are the whole again", () => {
  const { shell, path } = sandbox();
  const { status, stderr } = shell(`
    iq convert "${sample}" a_250k.cu8 --start 10 --end 0.1s -q &&
    iq convert "${sample}" - --start 0.1s --container wav | iq join a_250k.cu8 - all.cu8 --freq 433.92M`);
  expect([status, readFileSync(path("all.cu8")).equals(bytes.subarray(20))]).toEqual([0, true]);
  expect(stderr).toContain("drops the rate (250 kS/s) and the frequency (433.92 MHz); a name like x_433.92M_250k.cu8");
});

test("raw samples that run across a retune are reported, and pass --strict", () => {
  const { iq, path } = sandbox();
  for (const name of ["a_433M_250k.cu8", "b_434M_250k.cu8"]) copyFileSync(sample, path(name));
  iq(["join", "a_433M_250k.cu8", "b_434M_250k.cu8", "both.sigmf"]);
  const { status, stderr } = iq(["convert", "both.sigmf", "both.cfile", "--strict"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("The capture retunes")]);
});

test("--amplify moves the level, and --normalize brings the peak of the last stage to -1 dBFS", () => {
  const { iq } = sandbox();
  const peak = (...flags) => JSON.parse(iq(["stats", "--json", sample, ...flags]).stdout).peakPowerDbfs;
  expect(peak("--amplify", "-6dB") - peak()).toBeCloseTo(-6, 4);
  expect(peak("--normalize", "--resample", "20k", "--end", "200ms")).toBeCloseTo(-1, 4);
});

test.for([
  ["stats - --normalize", 2, "needs a file"],
  ["stats a_1k.cu8 --normalize --amplify 3", 2, "choose one"],
  ["stats a_1k.cu8 --end 9 --length 9", 2, "give --length or --end, not both"],
  ["stats a_1k.cu8 --shift 100.0001M --freq 100M", 2, "write --shift 100"],
  ["join a_1k.cu8 b.cu8 out.cu8", 1, "if they are the same, give --rate"],
  ["convert a_1k.cu8 x.wav --to cs8", 2, "--to may be"],
  ["convert a_1k.cu8 x.csv", 2, "iq dump prints"],
])("iq %s is refused in the command's own words", ([line, status, text]) => {
  const { iq, path } = sandbox();
  for (const name of ["a_1k.cu8", "b.cu8"]) copyFileSync(sample, path(name));
  expect(iq(line.split(" "), bytes)).toMatchObject({ status, stderr: expect.stringContaining(text) });
});
