import type { CaptureInfo } from "../capture/capture.js";
import { formatSi } from "../cli/text.js";
import { DcBlocker } from "../dsp/dc-blocker.js";
import type { Filter } from "../dsp/filter.js";
import { Mixer, Swapper } from "../dsp/mixer.js";
import { Resampler } from "../dsp/resampler.js";
import { UsageError } from "../errors.js";
import type { StageOptions } from "./flags.js";
import { mirrored, resampled, shifted } from "./metadata.js";

/** More than this is a slip, such as `--rate 2.4` for 2.4M, and would fill the disk. */
const MOST_UPSAMPLING = 100_000;

/** Checks the stage flags against the input, and gives the filters in order with the metadata of their output. */
export function planStages(input: CaptureInfo, options: StageOptions): { filters: Filter[]; info: CaptureInfo } {
  const { shift, resample } = options;
  const filters: Filter[] = [];
  let info = input;
  if (options["swap-iq"]) {
    filters.push(new Swapper());
    info = mirrored(info);
  }
  if (options["remove-dc"]) filters.push(new DcBlocker());
  if (shift) {
    const rate = rateFor("--shift", info);
    checkShift(shift, rate, info.centerFrequency?.value);
    filters.push(new Mixer(shift, rate));
    info = shifted(info, shift);
  }
  if (resample && resample !== info.sampleRate?.value) {
    const rate = rateFor("--resample", info);
    if (resample > MOST_UPSAMPLING * rate) {
      const rates = `${formatSi(rate, "S/s")} to ${formatSi(resample, "S/s")}`;
      throw new UsageError(`--resample: ${rates} is more than the limit of 100,000 times the rate; check both rates`);
    }
    filters.push(new Resampler(rate, resample));
    info = resampled(info, rate, resample);
  }
  return { filters, info };
}

function rateFor(flag: string, info: CaptureInfo): number {
  if (!info.sampleRate) throw new UsageError(`${flag} needs the input's sample rate, which is unknown; give --rate`);
  return info.sampleRate.value;
}

function checkShift(shift: number, rate: number, centre: number | undefined): void {
  if (Math.abs(shift) <= rate / 2) return;
  const offset = centre === undefined ? Infinity : shift - centre;
  const advice =
    Math.abs(offset) <= rate / 2
      ? `for ${formatSi(shift, "Hz")}, write --shift ${formatSi(offset, "").replace(" ", "")}`
      : `this capture reaches ±${formatSi(rate / 2, "Hz")}`;
  throw new UsageError(`--shift is an offset from the centre frequency, within half the sample rate; ${advice}`);
}
