import { checkDestination } from "../capture/destination.js";
import { containerFlag, inputFlags, toFlag } from "../capture/flags.js";
import { withCapture } from "../capture/open.js";
import { summary, writeCapture } from "../capture/write.js";
import { defineCommand } from "../cli/command.js";
import { forceFlag } from "../cli/flags.js";

export default defineCommand({
  operands: ["in", "out"],
  flags: { ...toFlag, ...containerFlag, ...inputFlags, ...forceFlag },
  examples: [
    ["iq convert capture.cu8 capture.cfile", "rtl_sdr's bytes to GNU Radio's floats"],
    ["iq convert capture.cu8 cut.cs16 --rate 2.4M --start 1.5s --length 250ms", "keep a quarter of a second"],
    ["rtl_sdr -f 433.92M - | iq convert - live.cfile", "record until Ctrl-C"],
    ["iq convert rtl_tcp://localhost:1234 x.sigmf --freq 433.92M --rate 250k --length 10s", "record from a server"],
  ],
  async run([input, output], options, job) {
    checkDestination(output!, options, job);
    await withCapture(input!, options, job, async (capture) => {
      const written = await writeCapture(capture, output!, options, job);
      if (output !== "-") job.note(summary(output!, written));
    });
  },
});
