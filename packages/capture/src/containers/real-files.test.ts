// Files as other programs write them.
import { describe, expect, test } from "vitest";
import { hasSharedData, sharedData } from "../../../../testing/shared-data.js";
import { workshop } from "../workshop.fixture.js";

describe.skipIf(!hasSharedData)("other programs' files", () => {
  const BYTES = { cs8: 2, cs16: 4, sc32q23: 8, cf32: 8 };

  test.for([
    ["kiwi.wav", 3, { format: "cs16", sampleRate: 12_000 }],
    ["sdrangel24.sigmf-meta", 256, { format: "sc32q23" }],
    ["satdump.ziq", 256, { format: "cs8", sampleRate: 250e3 }],
    ["rec_2024-01-02T03_04_05_678.wav", 4, { format: "cs16", startTime: "2024-01-02T03:04:05.678Z" }],
    ["rec.sigmf.zip", 256, { format: "cf32" }],
    ["renamed-dataset.sigmf", 256, { format: "cf32" }],
    ["columns.npy", 256, { format: "cf32" }],
    ["BBD_0001.C16", 256, { format: "cs16", sampleRate: 500e3, centerFrequency: 915e6 }],
  ])("%s has %d samples", async ([name, samples, facts]) => {
    const { info, read } = workshop();
    expect(await info(sharedData("faults", name))).toMatchObject({ ...facts, warnings: [] });
    const { bytes, warnings } = await read(sharedData("faults", name));
    expect([bytes.length / BYTES[facts.format], warnings]).toEqual([samples, []]);
  });

  test("those that iq cannot read as they stand say why", async () => {
    const { read, convert } = workshop();
    await expect(read(sharedData("faults", "dab.uff"))).rejects.toThrow("a UFF recording");
    expect((await read(sharedData("faults", "quiet-start.iq"))).warnings).toEqual([
      expect.stringContaining('`format: "cs8"`'),
    ]);
    expect(await convert(sharedData("faults", "weak.cs16"), "x.cs8")).toEqual([expect.stringContaining("is lost")]);
  });
});
