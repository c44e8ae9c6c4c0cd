import { IqError } from "../base/errors.js";
import { formatCount } from "../base/text.js";
import { type Filter, pieces } from "../filters/filter.js";
import type { SampleInfo } from "../metadata/info.js";
import { resampled, shifted } from "../metadata/moved.js";
import { bareInfo, type Tuning } from "../metadata/tuning.js";
import { BLOCK_SAMPLES } from "../samples/format.js";
import { type IqStream, sourceOf } from "../stream/iq-stream.js";
import { infoOf, type StreamInfo } from "../stream/stream-info.js";
import { filterStage } from "./filtered.js";
import { rateFor } from "./stages.js";

/**
 * One run of a stage. Give `sampleRate` or `centerFrequency` only if the output's differs from the input's. They only
 * describe it: `process` must do the resampling or the mixing.
 *
 * If the rate changes, the work fails when the count of samples is off by more than a tenth plus 1,024, and
 * `streamInfo` no longer gives `samples`. Annotations move by the ratio of the rates, so a filter must take out its own
 * delay.
 */
export interface Stage extends Tuning {
  /**
   * Takes interleaved I and Q, in blocks of any size. It may change the block and return it, or return a buffer that it
   * uses again. Unless the rate changes, a stage must in the end give one sample for each that it took.
   */
  process(block: Float32Array): Float32Array;
  /** Returns the samples that were held back, after the last block. */
  flush?(): Float32Array;
}

/** A stage that changes the rate may round, or drop its filter's start. Beyond this many outputs and a tenth, the rate is wrong. */
const SLACK = 1024;

/** `ratio` is the output's rate over the input's. */
function filterOf(own: Stage, ratio: number): Filter {
  let [taken, given] = [0, 0];
  function checked(block: Float32Array) {
    if (!(block instanceof Float32Array) || block.length % 2 !== 0) {
      throw new IqError("bad-input", "a stage must return a Float32Array of whole I and Q pairs");
    }
    given += block.length / 2;
    return pieces(block, BLOCK_SAMPLES);
  }
  return {
    push(block) {
      taken += block.length / 2;
      return checked(own.process(block));
    },
    *end() {
      if (own.flush) yield* checked(own.flush());
      const due = taken * ratio;
      if (Math.abs(given - due) <= (ratio === 1 ? 0 : SLACK + due / 10)) return;
      const counts = `a stage took ${formatCount(taken, "sample")} and gave ${formatCount(given)}`;
      const advice = ratio === 1 ? "give its output's sampleRate" : "correct its sampleRate";
      throw new IqError("bad-input", `${counts}; ${advice}, or return the rest from flush`);
    },
  };
}

function movedTo(input: SampleInfo, { sampleRate, centerFrequency }: Tuning): SampleInfo {
  const given = bareInfo({ sampleRate, centerFrequency });
  let info = input;
  if (centerFrequency !== undefined) {
    info = info.centerFrequency ? shifted(info, centerFrequency - info.centerFrequency.value) : info;
    info = { ...info, centerFrequency: given.centerFrequency };
  }
  if (sampleRate === undefined || sampleRate === info.sampleRate?.value) return info;
  // Only the stage knows how it rounds the count.
  return { ...resampled(info, rateFor("stage", info), sampleRate), samples: undefined };
}

/**
 * Adds a stage of your own, which carries times, retunes and annotations along as the built-in ones do. `start` is
 * called at once, and again for each further pass over a file, so keep the stage's state inside it. To refuse an input,
 * throw from it.
 *
 * A stage that must wait for something, or that drops samples, is instead a copy of its input with another iterator: `{
 * ...iq, async *[Symbol.asyncIterator]() {} }`. That keeps the pipeline's signal, callbacks, scale and `live`, the rate
 * and the first frequency. Annotations and retunes are lost, with no warning.
 * @example
 * const halve = (iq) => stage(iq, () => ({ process: (block) => block.map((value) => value / 2) }));
 * const tone = generate({ sampleRate: 1e6, length: 100, signals: [{ kind: "tone", frequency: 0, levelDbfs: 0 }] });
 * (await stats(halve(tone))).i.max // 0.5
 */
export const stage = (iq: IqStream, start: (input: StreamInfo) => Stage): IqStream =>
  filterStage(iq, (input) => {
    const own = start(infoOf({ ...sourceOf(iq), info: input }));
    if (typeof own?.process !== "function") throw new IqError("bad-option", "a stage is an object with process(block)");
    const info = movedTo(input, own);
    return { filter: filterOf(own, (info.sampleRate?.value ?? 1) / (input.sampleRate?.value ?? 1)), info };
  });
