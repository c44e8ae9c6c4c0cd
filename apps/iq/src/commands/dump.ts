import { inputFlags } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { defineCommand } from "../cli/command.js";
import { Converter } from "../samples/converter.js";
import { formats } from "../samples/format.js";

/** Few enough that `| head` answers at once, and that the text dies young. */
const ROWS_AT_ONCE = 2048;

/** The shortest text that reads back as the same float64, and so as the same float32 too. */
const exactly = (value: number) => (Object.is(value, -0) ? "-0" : String(value));

export default defineCommand({
  operands: ["in"],
  flags: inputFlags,
  examples: [
    ["iq dump capture.cu8 --length 10", "the first ten samples"],
    ["iq dump capture.cfile --rate 250k --start 1.5s --length 2ms > pulse.csv", "a pulse, for a spreadsheet"],
  ],
  run: ([path], options, job) =>
    withCapture(path!, options, job, async (capture) => {
      const format = capture.info.format.value;
      const converter = new Converter(format, formats.cf64, capture.scale, ROWS_AT_ONCE);
      const { input } = converter;
      let index = capture.info.firstSample ?? 0;
      let text = "index,i,q\n";
      for (let samples = await capture.read(input); samples > 0; samples = await capture.read(input)) {
        const { buffer, byteOffset } = converter.convert(samples);
        const values = new Float64Array(buffer, byteOffset, samples * 2);
        for (let at = 0; at < values.length; at += 2) {
          text += `${index++},${exactly(values[at]!)},${exactly(values[at + 1]!)}\n`;
        }
        await job.print(text);
        text = "";
      }
    }),
});
