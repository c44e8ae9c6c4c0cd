import { statSync } from "node:fs";
import type { Written } from "@bin/capture";
import { claimsOfName, tunedName } from "@bin/capture/internal";
import { type IqStream, streamInfo } from "@bin/dsp";
import { formatCount, formatSi } from "../cli/wording.js";

/** What a file with no header would forget: each known fact that its name does not give. */
function forgotten(path: string, format: string, { sampleRate, centerFrequency }: IqStream): string[] {
  if (!statSync(path, { bigint: true, throwIfNoEntry: false })?.isFile()) return [];
  const named = claimsOfName(path);
  const rate = named.sampleRate === undefined ? sampleRate : undefined;
  const frequency = named.centerFrequency === undefined ? centerFrequency : undefined;
  const facts = [
    ...(rate === undefined ? [] : [`the rate (${formatSi(rate, "S/s")})`]),
    ...(frequency === undefined ? [] : [`the frequency (${formatSi(frequency, "Hz")})`]),
  ];
  if (facts.length === 0) return [];
  const extension = /\.[a-z]\w*$/i.exec(path)?.[0] ?? `.${format}`;
  const example = tunedName("x", centerFrequency, sampleRate) + extension;
  return [`Its name drops ${facts.join(" and ")}; a name like ${example} would not, nor would .sigmf or .wav`];
}

/** The lines that tell the user what was written. */
export function writtenText(path: string, written: Written, iq: IqStream, postscript: string): string[] {
  const lines = [`Wrote ${formatCount(written.samples, "sample")} of ${written.format} to ${path}${postscript}`];
  if (written.container !== "raw" && written.container !== "npy") return lines;
  if (streamInfo(iq).isRetuned) lines.push("The capture retunes, and bare samples do not say where; SigMF would");
  return [...lines, ...forgotten(path, written.format, iq)];
}
