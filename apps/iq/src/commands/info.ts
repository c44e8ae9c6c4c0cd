import { describeCapture } from "@bin/capture";
import { IqError } from "@bin/dsp";
import { defineCommand } from "../cli/command.js";
import { jsonFlag, switchFlag } from "../cli/flags.js";
import { jsonLine } from "../cli/text.js";
import { factFlags } from "../flags/capture.js";
import { inputOf, openOptions } from "../pipeline/input.js";
import { describe, infoReport } from "../reports/info.js";

export default defineCommand({
  operands: ["in..."],
  flags: { ...jsonFlag, verify: switchFlag("read a SigMF recording's samples, and check their hash"), ...factFlags },
  examples: [
    ["iq info capture.wav", "what is this file?"],
    ["iq info --json *.cu8", "one line of JSON for each file"],
    ["iq info --verify pass.sigmf", "did it survive the download?"],
  ],
  async run(paths, options, job) {
    let shown = 0;
    await job.forEachInput(paths, async (path) => {
      const info = await describeCapture(inputOf(path, job), { ...openOptions(options, job), verify: options.verify });
      if (info.verified === false) {
        const mismatch = "the samples do not match core:sha512; they are damaged, or were changed";
        job.fail(new IqError("bad-input", `${path}: ${mismatch}`));
      }
      const report = infoReport(path, info, job.warnings);
      await job.print(options.json ? jsonLine(report) : (shown++ > 0 ? "\n" : "") + describe(report));
    });
  },
});
