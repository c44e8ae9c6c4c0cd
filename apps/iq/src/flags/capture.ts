import { type FormatName, findFormat, formats, type ScaleName } from "@bin/dsp";
import { forceFlag, type Options, oneOf, switchFlag, valueFlag } from "../cli/flags.js";
import { parseDecibels, parseExtent, parseFrequency, parseNumber, parseRate } from "../cli/units.js";
import { doubtFrequency, doubtRate } from "./lost-prefix.js";
import { stageFlags } from "./stages.js";

const formatName = oneOf(Object.keys(formats) as FormatName[]);
const scaleName = oneOf<ScaleName>(["osmosdr", "grc", "unit", "pcm"]);

export const formatFlag = (help: string) =>
  valueFlag("FORMAT", help, (text) => findFormat(text)?.name ?? formatName(text));

/** What the input is. */
export const factFlags = {
  from: formatFlag("sample format: cu8, cs8, cu16, cs16, sc16q11, cs32, cf32, cf64 ..."),
  rate: { ...valueFlag("RATE", "sample rate, such as 2.4M", parseRate), short: "s", doubt: doubtRate },
  freq: {
    ...valueFlag("HZ", "centre frequency, such as 433.92M", parseFrequency),
    short: "f",
    doubt: doubtFrequency("freq"),
  },
  recording: valueFlag("NAME", "which recording of a SigMF archive to read", String),
};

/** What the input is, and which of its samples to read. */
export const readingFlags = {
  ...factFlags,
  start: valueFlag("N|TIME", "skip this many samples, or a time such as 1.5s or 1:30", parseExtent),
  length: valueFlag("N|TIME", "stop after this many samples, or a time such as 250ms", parseExtent),
  end: valueFlag("N|TIME", "stop before this sample or time, in place of --length", parseExtent),
  scale: valueFlag("NAME", "cu8 to float: osmosdr (default), grc, unit or pcm", scaleName),
};

export const receiverFlags = {
  gain: {
    ...valueFlag("DB|auto", "tuner gain", (text) => (text === "auto" ? text : parseDecibels(text))),
    short: "g",
  },
  ppm: valueFlag("N", "frequency correction", parseNumber),
  "bias-tee": switchFlag("power an amplifier through the antenna's cable"),
  "direct-sampling": valueFlag("i|q", "bypass the tuner, for short wave (usually q)", oneOf(["i", "q"])),
};

/** The flags of every command that reads samples. */
export const inputFlags = { ...readingFlags, ...stageFlags, ...receiverFlags };

export type InputOptions = Options<typeof inputFlags>;

/** The flags of every command that writes a capture. */
export const outputFlags = {
  to: formatFlag("output sample format (default: by the output's name, or cf32)"),
  container: valueFlag(
    "NAME",
    "raw, wav, sigmf or npy (default: by the output's name)",
    oneOf(["raw", "wav", "sigmf", "npy"]),
  ),
  ...forceFlag,
};
