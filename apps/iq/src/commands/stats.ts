import { inputFlags } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { jsonFlag, switchFlag } from "../cli/flags.js";
import { formatCount, jsonLine, plural } from "../cli/text.js";
import { IqError, UsageError } from "../errors.js";
import type { FormatDoubt } from "../stats/advice.js";
import { describe } from "../stats/describe.js";
import { measure } from "../stats/measure.js";
import { mergeReports } from "../stats/merge.js";
import { type Report, reportOf } from "../stats/report.js";

/** Past this, a sum of squares could overflow a double. */
const LARGEST_VALUE = 1e140;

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
    const show = (report: Report, doubt?: FormatDoubt) =>
      job.print(options.json ? jsonLine(report) : (shown++ > 0 ? "\n" : "") + describe(report, doubt));

    if (options.merge) {
      const unused = Object.keys(inputFlags).find((flag) => flag in options);
      if (unused) throw new UsageError(`--merge reads reports, not samples, so --${unused} does not apply`);
      return show(await mergeReports(paths, job));
    }

    await job.forEachInput(paths, (path) =>
      withCapture(path, { ...options, checkFormat: !options.json }, job, async (capture) => {
        const moments = await measure(capture);
        const { finite, nonFinite, i, q } = moments;
        if (Math.max(-i.min, i.max, -q.min, q.max) > LARGEST_VALUE) {
          throw new IqError(`${capture.name}: values beyond ±${LARGEST_VALUE} are too large to measure; check --from`);
        }
        if (nonFinite > 0) {
          const share = `${formatCount(nonFinite)} of ${plural(finite + nonFinite, "sample")}`;
          job.warn(`${capture.name}: NaN or infinity in ${share}, which the figures leave out`);
        }
        const { format, sampleRate, centerFrequency, firstSample = 0, recordedRate } = capture.info;
        const subject = {
          input: path,
          format: format.value.name,
          // Resampled ranges are rounded each on its own, so they do not join exactly.
          start: recordedRate === undefined ? firstSample : NaN,
          sampleRate: sampleRate?.value ?? NaN,
          centerFrequency: centerFrequency?.value ?? NaN,
          warnings: job.warnings,
        };
        await show(reportOf(subject, moments), {
          likelier: capture.likelierFormat?.()?.name,
          isAssumed: format.origin === "assumed",
        });
      }),
    );
  },
});
