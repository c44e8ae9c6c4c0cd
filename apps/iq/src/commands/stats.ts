import { type StatsReport, stats } from "@bin/dsp";
import { defineCommand } from "../cli/command.js";
import { UsageError } from "../cli/errors.js";
import { jsonFlag, switchFlag } from "../cli/flags.js";
import { jsonLine } from "../cli/text.js";
import { inputFlags } from "../flags/capture.js";
import { withCapture } from "../pipeline/input.js";
import { mergeFiles } from "../pipeline/merge.js";
import { describe } from "../reports/stats.js";
import type { FormatDoubt } from "../reports/stats-advice.js";

export default defineCommand({
  operands: ["in..."],
  flags: { ...jsonFlag, merge: switchFlag("combine the --json reports of a capture's parts"), ...inputFlags },
  examples: [
    ["iq stats capture.cu8", "is it clipped, weak or off centre?"],
    ["iq stats --json *.cu8", "one line of JSON for each file"],
    ["rtl_sdr -f 433.92M -s 250k - | iq stats - --rate 250k --length 5s", "check the gain before recording"],
    ["iq stats --merge part1.json part2.json", "the whole capture's figures, from those of its ranges"],
  ],
  async run(paths, options, job) {
    let shown = 0;
    const show = (report: StatsReport, doubt?: FormatDoubt) =>
      job.print(options.json ? jsonLine(report) : (shown++ > 0 ? "\n" : "") + describe(report, doubt));

    if (options.merge) {
      const unused = Object.keys(inputFlags).find((flag) => flag in options);
      if (unused) throw new UsageError(`--merge reads reports, not samples, so --${unused} does not apply`);
      return show(await mergeFiles(paths, job));
    }

    await job.forEachInput(paths, (path) =>
      withCapture(path, options, job, async (iq, capture) => {
        const report = { ...(await stats(iq)), input: path, warnings: job.warnings };
        const isAssumed = capture.info.origins.format === "assumed";
        await show(report, options.json ? undefined : { likelier: capture.likelierFormat(), isAssumed });
      }),
    );
  },
});
