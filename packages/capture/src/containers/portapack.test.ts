import { expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

const notes = "sample_rate=500000\r\ncenter_frequency=915000000\r\n";

test.for([
  ["A.C16", "A.TXT", notes],
  ["a.c8", "a.txt", "\ufeffcenter_frequency = 915000000\nlatitude=1\nsample_rate=500000"],
  ["A.C16", "A.TXT", Buffer.from(`\ufeff${notes}`, "utf16le")],
])("%s takes its rate and frequency from %s (%#)", async ([name, beside, text]) => {
  const { put, info } = workshop();
  put(beside, text);
  expect(await info(put(name, ramp))).toMatchObject({ sampleRate: 500e3, centerFrequency: 915e6, warnings: [] });
});

test.for(["sample_rate=500,000", "sample_rate=500k", "sample_rate=1\nsample_rate=2"])(
  "%j gives no rate",
  async (text) => {
    const { put, info } = workshop();
    put("A.TXT", text);
    const warnings = [expect.stringContaining("ignoring sample_rate")];
    expect(await info(put("A.C16", ramp))).toMatchObject({ sampleRate: null, warnings });
  },
);

test("new samples beside old notes draw a warning, if they disagree", async () => {
  const { put, convert } = workshop();
  put("A.TXT", notes);
  expect(await convert(put("x_915M_500k.cu8", ramp), "A.C16")).toEqual([]);
  const warnings = await convert(put("x_915M_250k.cu8", ramp), "A.C16", { force: true });
  expect(warnings).toEqual([expect.stringContaining(".TXT beside it says 500 kS/s")]);
});
