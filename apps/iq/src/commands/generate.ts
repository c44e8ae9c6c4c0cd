import { floatCapture } from "../capture/blocks.js";
import { settleFacts } from "../capture/facts.js";
import { containerFlag, inputFlags, toFlag } from "../capture/flags.js";
import { summary, writeCapture } from "../capture/write.js";
import { defineCommand } from "../cli/command.js";
import { forceFlag } from "../cli/flags.js";
import { formatSi } from "../cli/text.js";
import { claimsOfName } from "../containers/file-name.js";
import { scales } from "../samples/scale.js";
import { sceneFlags, sceneOf } from "../synth/scene.js";
import { synthesise } from "../synth/signal.js";

const DEFAULT_RATE = 250_000;

export default defineCommand({
  operands: ["out"],
  flags: {
    ...sceneFlags,
    rate: { ...inputFlags.rate, help: "sample rate (default: by the output's name, or 250k)" },
    freq: inputFlags.freq,
    ...toFlag,
    ...containerFlag,
    scale: inputFlags.scale,
    ...forceFlag,
  },
  examples: [
    ["iq generate demo_433.92M_250k.cu8", "a second of a busy band"],
    ["iq generate tone.cfile --rate 1M --length 2s --tone 100k:-20 --noise -50", "a carrier in noise"],
    ["iq generate remote.wav --burst 30k:-6:100ms:40ms:ook:2k --noise -40 --seed 7", "one on-off-keyed packet"],
  ],
  async run([path], options, job) {
    const flag = { sampleRate: options.rate, centerFrequency: options.freq };
    const facts = settleFacts({ flag, header: {}, name: claimsOfName(path!) }, path!, job);
    const sampleRate = facts.sampleRate ?? { value: DEFAULT_RATE, origin: "assumed" };
    const scene = sceneOf(options, sampleRate.value);

    async function* blocks() {
      let done = 0;
      for (const block of synthesise(scene)) {
        yield block;
        done += block.length / 2;
        job.progress.update(done, scene.length);
        await job.checkpoint();
      }
    }
    const base = { name: "generated", scale: options.scale ?? scales.osmosdr, close: async () => {} };
    const info = { ...facts, sampleRate, container: "raw", samples: scene.length, annotations: [], sections: [] };
    const written = await writeCapture(floatCapture(base, info, blocks()), path!, options, job);
    if (path !== "-") job.note(`${summary(path!, written)}, at ${formatSi(sampleRate.value, "S/s")}`);
  },
});
