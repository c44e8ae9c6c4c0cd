import { amplify, type IqStream, normalize, removeDc, resample, shift, swapIq } from "@bin/dsp";
import type { StageOptions } from "../flags/stages.js";

export async function runStages(input: IqStream, flags: StageOptions): Promise<IqStream> {
  let iq = input;
  if (flags["swap-iq"]) iq = swapIq(iq);
  if (flags["remove-dc"]) iq = removeDc(iq);
  if (flags.shift !== undefined) iq = shift(iq, flags.shift);
  if (flags.resample !== undefined) iq = resample(iq, flags.resample);
  if (flags.amplify !== undefined) iq = amplify(iq, flags.amplify);
  return flags.normalize ? normalize(iq) : iq;
}
