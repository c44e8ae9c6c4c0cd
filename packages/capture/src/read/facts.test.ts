import { expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

test.for([1e308, 1e-300])("a header's rate of %d is ignored, and the samples are kept", async (rate) => {
  const { put, info, convert } = workshop();
  put("x.sigmf-data", ramp);
  put("x.sigmf-meta", { global: { "core:datatype": "cu8", "core:sample_rate": rate } });
  const warnings = [expect.stringContaining("ignoring the header's sample rate")];
  expect(await info("x.sigmf-meta")).toMatchObject({ sampleRate: null, samples: 256, warnings });
  await expect(convert("x.sigmf-meta", "y.cf32", { resample: 1e5 })).rejects.toThrow("give `sampleRate`");
});

test("so is such a rate in a name", async () => {
  const { put, info } = workshop();
  const warnings = [expect.stringContaining("ignoring the name's sample rate")];
  expect(await info(put(`x_${"9".repeat(100)}k.cu8`, ramp))).toMatchObject({ sampleRate: null, warnings });
});
