// The text that iq parses: file names, the values of flags, and its own reports.
import { writeFileSync } from "node:fs";
import { mutateJson, mutateText } from "../mutate.js";
import type { Target } from "../target.js";
import { commandFor } from "./containers.js";
import { iq, judge } from "./run.js";
import { generated } from "./seeds.js";

const NAMES = [
  "g001_433.92M_250k.cu8",
  "gqrx_20240131_120000_433920000_250000_fc.raw",
  "baseband_433920000Hz_12-00-00_31-01-2024.cs16",
  "2024-01-31_12-00-00_250000SPS_433920000Hz.cs8",
  "31-Jan-2024 120000.500 433.920MHz.cf32",
  "iq_pcm16_ch1_cf1000000_sr250000_dt20240131-120000.raw",
  "pass_20240131T120000.250Z_2M4_1,5GHz.complex16s",
];
const UNITS = ["k", "M", "G", "m", "Hz", "MHz", "sps", "Msps", "s", "ms", "ns", "min", "h", "dB", "e", "e-", ".", "-"];
const NAME_WORDS = [...UNITS, "_", "p", "Z", "UTC", ".gz", ".wav", ".sigmf-meta", ".sigmf-data", ".f32", "cs16_be"];

/** Sound command lines. One value of each is damaged. */
const LINES = [
  "convert x.cu8 out.sigmf-meta --rate 250k --freq 433.92M --start 100us --length 64",
  "convert x.cu8 out.wav --rate 2.4e5 --freq 1.09GHz --shift -25kHz --to cs16",
  "convert x.cu8 out.cfile --rate 250k --resample 100k --length 1ms",
  "stats x.cu8 --rate 250ksps --freq 100M --from cu8 --scale unit",
  "info x.cu8 --rate 250k --freq 433.92M",
  "spectrum x.cu8 --fft 32 --rate 250k --freq 100M",
  "bursts x.cu8 --rate 250k --threshold 6dB --floor -40 --gap 1ms --min-length 8 --pad 10us --extract cuts",
  "plot x.cu8 out.svg --size 640x480 --fft 16 --rate 250k --freq 100M --title a-title",
  "generate out.wav --rate 250k --tone 25k:-6 --burst -10k:-6:10:100us:ook:20k --noise -30 --seed 7",
];

export const textTargets: Record<string, Target> = {
  async "file-name"(random, note) {
    // Cut to what a file system takes. Without a colon it cannot become the address of a server.
    const text = mutateText(random, random.pick(NAMES), NAME_WORDS).replace(/[\0/:]/g, "");
    const name = `./${Buffer.from(text)
      .subarray(-200)
      .toString()
      .replace(/^\.{0,2}$/, "x")}`;
    return judge({ [name]: await generated("seed.cu8") }, commandFor(random, name), note);
  },

  async units(random, note) {
    const args = random.pick(LINES).split(" ");
    const values = [...args.keys()].filter((at) => args[at - 1]?.startsWith("--") && args[at - 1] !== "--extract");
    const at = random.pick(values);
    // A command line cannot hold a NUL.
    args[at] = mutateText(random, args[at]!, UNITS).replaceAll("\0", "");
    // A rate may rightly ask for billions of samples.
    if (args[0] === "generate") args.push("--length", "200");
    return judge({ "x.cu8": await generated("seed.cu8") }, args, note);
  },

  async merge(random, note) {
    writeFileSync("x_433.92M_250k.cu8", await generated("seed.cu8"));
    const report = await iq("stats x_433.92M_250k.cu8 --json");
    const files = { "a.json": mutateJson(random, report, ["cf32", "samples", "warnings"]), "b.json": report };
    const inputs = random.pick([["a.json"], ["a.json", "a.json"], ["a.json", "b.json"], ["b.json", "a.json"]]);
    return judge(files, ["stats", "--merge", ...inputs, ...random.pick([[], ["--json"]])], note);
  },
};
