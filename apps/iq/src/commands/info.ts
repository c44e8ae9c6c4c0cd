import { factFlags } from "../capture/flags.js";
import { openInput } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { jsonFlag, switchFlag } from "../cli/flags.js";
import { jsonLine } from "../cli/text.js";
import { describe } from "../info/describe.js";
import { reportOf } from "../info/report.js";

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
      const input = await openInput(path, options, job);
      try {
        const verified = options.verify ? await (await import("../info/verify.js")).verify(input, job) : null;
        const report = reportOf(path, input, verified, job);
        await job.print(options.json ? jsonLine(report) : (shown++ > 0 ? "\n" : "") + describe(report));
      } finally {
        await input.close();
      }
    });
  },
});
