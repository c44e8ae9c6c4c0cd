// The other tests of containers run the source. These run the built command, where a library can load differently.

import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { zip, zstdSample } from "../../../../testing/packers.js";
import { sample, sandbox } from "../../../../testing/run-iq.js";

test("the XML library loads: a WAV keeps a frequency past 32 bits", () => {
  const { iq } = sandbox();
  expect(iq(["convert", sample, "x.wav", "--freq", "5.8G"]).status).toBe(0);
  expect(JSON.parse(iq(["info", "--json", "x.wav"]).stdout)).toMatchObject({ centerFrequency: 5.8e9, warnings: [] });
});

test("the JSON library loads: broken SigMF metadata names its line", () => {
  const { iq, path } = sandbox();
  writeFileSync(path("x.sigmf-meta"), '{\n"global": }');
  expect(iq(["info", "x.sigmf-meta"]).stderr).toContain("line 2, column 11: broken JSON");
});

test("the zip and zstd libraries load, and read from a pipe", () => {
  const { iq } = sandbox();
  const { bytes, stderr } = iq(["convert", "-", "-", "--to", "cu8"], zip({ "x.cu8.zst": zstdSample.packed }));
  expect([bytes, stderr]).toEqual([zstdSample.plain, ""]);
});
