import { toDecibels } from "../base/decibels.js";
import { option } from "../base/errors.js";
import { ceilTimes, exactQuotient, type Fraction } from "../base/fraction.js";
import { formatSi } from "../base/text.js";
import { type Filter, through } from "../filters/filter.js";
import { Resampler } from "../filters/resampler.js";
import { Fir } from "./fir.js";
import { Gatherer } from "./framed.js";
import { Leveller } from "./leveller.js";
import { MODE_PLANS } from "./modes.js";
import type { AudioSettings } from "./options.js";
import { SquelchGate, SquelchMeter } from "./squelch.js";
import { StereoDecoder } from "./stereo.js";
import { deemphasised, lowPass } from "./taps.js";

/** A signal seldom reaches its channel's edges, so a capture of this share of the width still holds it. */
const LEAST_ROOM = 0.75;

/** Once the rate is down, pieces are so short that passing them on would cost more than filtering them. */
const GATHERED_SECONDS = 0.01;

/** Halving is the cheapest way down, so the inner rates are whatever it leads to. */
function halvedTowards(least: number, from: number): number {
  let rate = from;
  while (rate / 2 >= least) rate /= 2;
  return rate;
}

/** The rate at which a receiver selects its channel. It reduces its input to that before anything else. */
export const channelRateFor = (inputRate: number, settings: AudioSettings): number =>
  halvedTowards(MODE_PLANS[settings.mode](settings).leastRate, inputRate);

const resampler = (from: number, to: number): Filter[] => (from === to ? [] : [new Resampler(from, to)]);

/**
 * Turns I and Q into pairs of audio: left and right, or the sound and a value to be dropped. The filters for I and Q
 * then serve for audio too. None of them delays the signal, and n inputs give `ceil(n * ratio)` outputs.
 */
export class Receiver implements Filter {
  /** These run for each block, and the rest only when they give something. */
  readonly #front: readonly Filter[];
  readonly #back: readonly Filter[];
  readonly #meter: SquelchMeter | undefined;
  readonly #ratio: Fraction;
  #inputs = 0;
  #outputs = 0;

  /** `doubt` is told why the audio may not be what was wanted. `mostOutputs` cuts it short. */
  constructor(
    private readonly inputRate: number,
    private readonly settings: AudioSettings,
    private readonly doubt: (message: string) => void,
    private readonly mostOutputs = Infinity,
  ) {
    const { audioRate, squelch, timeConstant } = settings;
    const plan = MODE_PLANS[settings.mode](settings);
    const channelRate = channelRateFor(inputRate, settings);
    // A resampler keeps up to 0.4 of its output rate.
    const soundRate = halvedTowards(plan.audioTop / 0.4, channelRate);
    const [pass, stop] = [plan.audioTop / soundRate, (1.2 * plan.audioTop) / soundRate];
    const meter = squelch === undefined ? undefined : new SquelchMeter(channelRate, squelch, plan.squelching);
    this.#front = [...resampler(inputRate, channelRate), new Gatherer(Math.ceil(GATHERED_SECONDS * channelRate))];
    this.#back = [
      ...plan.select(channelRate),
      ...(meter ? [meter] : []),
      ...plan.detect(channelRate),
      ...resampler(channelRate, soundRate),
      new Fir(timeConstant > 0 ? deemphasised(pass, stop, timeConstant * soundRate) : lowPass(pass, stop)),
      ...plan.centre(soundRate),
      ...resampler(soundRate, audioRate),
      new Leveller(audioRate, plan.levelling),
      ...(meter ? [new SquelchGate(audioRate, meter)] : []),
    ];
    this.#meter = meter;
    this.#ratio = exactQuotient(audioRate, inputRate);
  }

  get nonFiniteSamples(): number {
    return this.#front[0]!.nonFiniteSamples ?? this.#back[0]!.nonFiniteSamples ?? 0;
  }

  *push(block: Float32Array) {
    if (this.#inputs === 0) this.#checkRoom();
    this.#inputs += block.length / 2;
    for (const frame of through(this.#front, [block])) yield* this.#counted(through(this.#back, [frame]), Infinity);
  }

  *end() {
    // Each resampler rounds its own length up, so the chain can give a few samples too many.
    const total = Math.min(ceilTimes(this.#inputs, this.#ratio), this.mostOutputs);
    const filters = [...this.#front, ...this.#back];
    for (const [index, filter] of filters.entries()) {
      yield* this.#counted(through(filters.slice(index + 1), filter.end()), total);
    }
    if (total > 0) this.#reportDoubts();
  }

  *#counted(blocks: Iterable<Float32Array>, total: number) {
    for (const block of blocks) {
      const count = Math.min(block.length / 2, total - this.#outputs);
      this.#outputs += count;
      if (count > 0) yield block.subarray(0, 2 * count);
    }
  }

  #checkRoom(): void {
    const { mode, bandwidth } = this.settings;
    if (this.inputRate >= LEAST_ROOM * bandwidth) return;
    const channel = `${mode}'s channel of ${formatSi(bandwidth, "Hz")}`;
    this.doubt(
      `${formatSi(this.inputRate, "S/s")} is too low a rate to hold ${channel}, so the sound may be distorted`,
    );
  }

  #reportDoubts(): void {
    if (this.#meter && !this.#meter.hasOpened) {
      const strongest = `${toDecibels(this.#meter.strongest).toFixed(1)} dBFS`;
      this.doubt(
        `the audio is silent, since the channel never reached ${option("squelch")}; its most was ${strongest}`,
      );
    } else if (this.#back.some((filter) => filter instanceof StereoDecoder && !filter.heardPilot)) {
      this.doubt("there is no stereo pilot, so left and right are the same");
    }
  }
}
