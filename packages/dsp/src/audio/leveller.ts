import { Framed } from "./framed.js";

export interface Levelling {
  /** No output is larger than this. */
  readonly ceiling: number;
  readonly mostGain: number;
  /** How long after a peak the gain stays down. */
  readonly holdSeconds: number;
  readonly riseDbPerSecond: number;
  /** The gain rises only while the peaks are below this share of the ceiling, so a steady signal has a steady gain. */
  readonly riseBelow: number;
}

/** Leaves audio alone unless it would clip. */
export const LIMITER: Levelling = { ceiling: 0.95, mostGain: 1, holdSeconds: 0.05, riseDbPerSecond: 100, riseBelow: 1 };

/** For a signal with no carrier to tell its strength. The hold spans the gaps between words. */
export const AUTOMATIC_GAIN: Levelling = {
  ceiling: 0.7,
  mostGain: 1e6,
  holdSeconds: 0.5,
  riseDbPerSecond: 30,
  riseBelow: 0.5,
};

const FRAME_SECONDS = 0.01;

/** Sets one gain for both values of each pair. It holds a frame back, so the gain is down before a peak arrives. */
export class Leveller extends Framed {
  readonly #recentPeaks: Float32Array;
  readonly #rise: number;
  readonly #waiting = new Float32Array(2 * this.frameSamples);
  readonly #output = new Float32Array(2 * this.frameSamples);
  #waitingLength = 0;
  #frames = 0;
  /** At the start of the frame that waits. */
  #gain: number;

  constructor(
    rate: number,
    private readonly settings: Levelling,
  ) {
    super(Math.ceil(FRAME_SECONDS * rate));
    this.#recentPeaks = new Float32Array(Math.round(settings.holdSeconds / FRAME_SECONDS));
    this.#rise = 10 ** ((settings.riseDbPerSecond * FRAME_SECONDS) / 20);
    this.#gain = settings.mostGain;
  }

  override *end() {
    yield* super.end();
    yield this.#release(this.#gain);
  }

  protected take(frame: Float32Array): Float32Array {
    const { ceiling, mostGain, riseBelow } = this.settings;
    let peak = 0;
    for (let at = 0; at < frame.length; at++) {
      const size = Math.abs(frame[at]!);
      if (size > peak) peak = size;
    }
    this.#recentPeaks[this.#frames++ % this.#recentPeaks.length] = peak;
    const safe = ceiling / this.#recentPeaks.reduce((most, recent) => Math.max(most, recent));
    const risen = Math.max(this.#gain, Math.min(this.#gain * this.#rise, safe * riseBelow));
    const output = this.#release(Math.min(risen, safe, mostGain));
    this.#waiting.set(frame);
    this.#waitingLength = frame.length;
    return output;
  }

  /** The frame that waits, with a gain that moves evenly to `target`. */
  #release(target: number): Float32Array {
    const [input, output, length, gain] = [this.#waiting, this.#output, this.#waitingLength, this.#gain];
    const slope = (target - gain) / length;
    for (let at = 0; at < length; at += 2) {
      output[at] = input[at]! * (gain + slope * at);
      output[at + 1] = input[at + 1]! * (gain + slope * at);
    }
    this.#gain = target;
    return output.subarray(0, length);
  }
}
