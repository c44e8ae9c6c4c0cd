// Whatever a released iq wrote must open, whole, in every later one. Each folder of released/ holds one version's files,
// all made from its source file. Add a folder when a writer changes, and never edit an old one.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { sandbox } from "./run-iq.js";

const released = fileURLToPath(new URL("released", import.meta.url));
const SOURCE = "source_433.92M_250k.cu8";
const tuned = { sampleRate: 250e3, centerFrequency: 433.92e6 };

describe.each(readdirSync(released))("what iq %s wrote", (version) => {
  const path = (name) => `${released}/${version}/${name}`;

  test.each([
    ["raw.cfile", { format: "cf32" }],
    ["binary-auxi.wav", { format: "cu8", ...tuned }],
    ["xml-auxi.wav", { format: "cf32", sampleRate: 250e3, centerFrequency: 5.8e9 }],
    ["pair.sigmf-meta", { format: "cu8", ...tuned }],
    ["archive.sigmf", { format: "cs16", ...tuned }],
    ["floats.npy", { format: "cf32" }],
    ["integers.npy", { format: "cs16" }],
  ])("%s opens with its samples and metadata", (name, facts) => {
    const { iq } = sandbox();
    expect(JSON.parse(iq(["info", "--json", path(name)]).stdout)).toMatchObject({ ...facts, warnings: [] });
    expect(iq(["convert", path(name), "-", "--to", "cu8", "--strict"]).bytes).toEqual(readFileSync(path(SOURCE)));
  });

  test("its reports of ranges merge", () => {
    const { iq } = sandbox();
    const { samples, meanPowerDbfs } = JSON.parse(iq(["stats", "--json", path(SOURCE)]).stdout);
    const merged = JSON.parse(iq(["stats", "--merge", "--json", path("parts.jsonl")]).stdout);
    expect(merged).toMatchObject({ samples, meanPowerDbfs: expect.closeTo(meanPowerDbfs, 9), warnings: [] });
  });
});
