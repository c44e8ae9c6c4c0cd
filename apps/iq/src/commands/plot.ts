import { basename, extname } from "node:path";
import { floatBlocks } from "../capture/blocks.js";
import { type InputOptions, inputFlags } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { forceFlag } from "../cli/flags.js";
import { plural } from "../cli/text.js";
import { UsageError } from "../errors.js";
import { checkOutput } from "../output/check.js";
import { withOutputs } from "../output/outputs.js";
import { pictureSize, plotFlags } from "../plot/flags.js";
import { renderPng } from "../plot/render/png.js";
import { renderSvg } from "../plot/render/svg.js";
import { drawSheet } from "../plot/sheet.js";
import { survey } from "../plot/survey/survey.js";
import { checkFrames } from "../spectrum/check.js";

/** The time axis counts from the start of the input, so that what is read off it can be given to --start. */
function timeOrigin({ start }: InputOptions, inputRate: number | undefined): number {
  if (start === undefined) return 0;
  return "seconds" in start ? start.seconds : start.samples / (inputRate ?? 1);
}

export default defineCommand({
  operands: ["in", "out"],
  flags: { ...plotFlags, ...inputFlags, ...forceFlag },
  examples: [
    ["iq plot g001_433.92M_250k.cu8 capture.png", "five views on one sheet"],
    ["iq plot capture.sigmf-meta waterfall.svg --kind spectrogram", "one of them, with the annotations"],
    ["iq plot wide.cu8 zoom.png --rate 2.4M --start 1.5s --length 50ms --shift 300k --resample 100k", "zoom in"],
  ],
  async run([input, path], options, job) {
    const type = path === "-" ? ".png" : extname(path!).toLowerCase();
    if (type !== ".png" && type !== ".svg") throw new UsageError(`${path}: end the picture's name in .png or .svg`);
    const kind = options.kind ?? "all";
    const size = pictureSize(kind, options.size);
    checkOutput(path!, options, job);

    await withCapture(input!, options, job, (capture) =>
      withOutputs(options, job, async (outputs) => {
        const { name, info } = capture;
        const output = await outputs.open(path!, type === ".svg" ? "text" : "binary");
        const measured = await survey(floatBlocks(capture), { fftSize: options.fft, samples: info.samples });
        checkFrames(measured.spectrum, name, job);
        if (measured.nonFiniteSamples > 0) {
          job.warn(`${name}: ${plural(measured.nonFiniteSamples, "NaN or infinite sample")} could not be drawn`);
        }

        const origin = timeOrigin(options, info.recordedRate ?? info.sampleRate?.value);
        const picture = drawSheet(
          { title: options.title ?? basename(name), info, survey: measured, origin },
          kind,
          size,
        );
        await output.write(type === ".svg" ? renderSvg(picture) : renderPng(picture));
      }),
    );
    job.note(`${path === "-" ? "stdout" : path}: ${size.width} by ${size.height} pixels`);
  },
});
