import { describeCapture } from "@bin/capture";
import { expect, test } from "vitest";
import { sample } from "../../../../testing/run-iq.js";
import { describe, infoReport } from "./info.js";

test("a receiver has no header for its facts to come from", async () => {
  const info = await describeCapture(sample);
  const told = (input) => describe(infoReport(input, { ...info, origins: { ...info.origins, format: "header" } }, []));
  expect(told("a.wav")).toMatch(/cu8 +from the header/);
  expect(told("rtlsdr:")).toMatch(/cu8 +from the receiver/);
});
