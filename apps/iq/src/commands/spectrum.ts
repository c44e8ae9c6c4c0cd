import { floatBlocks } from "../capture/blocks.js";
import { inputFlags } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { jsonFlag, switchFlag } from "../cli/flags.js";
import { jsonLine, plural } from "../cli/text.js";
import { UsageError } from "../errors.js";
import { checkFrames } from "../spectrum/check.js";
import { fftFlag } from "../spectrum/flags.js";
import { spectrumCsv, spectrumReport } from "../spectrum/report.js";
import { SharedAnalysis } from "../spectrum/shared-analysis.js";

export default defineCommand({
  operands: ["in"],
  flags: {
    ...fftFlag("samples in each FFT (default: 1024)"),
    ...jsonFlag,
    csv: switchFlag("print frequency and level for each bin as CSV"),
    ...inputFlags,
  },
  examples: [
    ["iq spectrum capture.cu8 --rate 2.4M --freq 433.92M", "a chart, with the noise floor and the peaks"],
    ["iq spectrum capture.sigmf-meta --fft 8192 --csv > spectrum.csv", "finer bins, for another program"],
  ],
  async run([path], options, job) {
    if (options.json && options.csv) throw new UsageError("choose one of --json and --csv");
    await withCapture(path!, options, job, async (capture) => {
      const { name, info } = capture;
      const size = options.fft ?? 1024;
      const analysis = await SharedAnalysis.create({ size, hop: size / 2 });
      let samples = 0;
      for await (const block of floatBlocks(capture)) {
        analysis.push(block);
        samples += block.length / 2;
      }
      const { spectrum } = await analysis.end();
      checkFrames(spectrum, name, job);
      if (samples < size) {
        job.warn(`${name}: only ${plural(samples, "sample")}, so they were padded with zeros to one FFT of ${size}`);
      }

      const report = spectrumReport(spectrum, info, samples);
      if (options.json) return job.print(jsonLine({ input: path, ...report, warnings: job.warnings }));
      if (options.csv) return job.print(spectrumCsv(report));
      const { spectrumText } = await import("../spectrum/chart.js");
      return job.print(spectrumText(name, report, Math.min(process.stdout.columns || 80, 160)));
    });
  },
});
