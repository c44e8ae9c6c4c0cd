import { Framed } from "./framed.js";
import { Pairwise } from "./pairwise.js";

const FRAME_SECONDS = 0.01;
/** An open squelch closes only at half the power, so a signal at the threshold does not chatter. */
const CLOSING_SHARE = 0.5;
/** The sound fades in and out, which avoids a click. */
const FADE_SECONDS = 0.003;

export interface Squelching {
  /** How long the squelch stays open after the signal has gone. */
  readonly hangSeconds: number;
  /** Whether the channel is both values of each pair, or only the first. */
  readonly isComplex: boolean;
}

/** Decides for each frame of the channel whether it is to be heard, and only then passes it on unchanged. */
export class SquelchMeter extends Framed {
  /** The greatest power of any frame. */
  strongest = 0;
  hasOpened = false;
  readonly #threshold: number;
  readonly #hangFrames: number;
  /** Those that the gate has yet to finish with, from frame number `#firstFrame`. */
  readonly #decisions: boolean[] = [];
  #firstFrame = 0;
  #framesToStayOpen = 0;

  constructor(
    private readonly rate: number,
    dbfs: number,
    private readonly settings: Squelching,
  ) {
    super(Math.ceil(FRAME_SECONDS * rate));
    this.#threshold = 10 ** (dbfs / 10);
    this.#hangFrames = Math.round(settings.hangSeconds / FRAME_SECONDS);
  }

  /** The times that are asked for must not go back. */
  isOpenAt(seconds: number): boolean {
    const frame = Math.floor((seconds * this.rate) / this.frameSamples);
    for (; this.#firstFrame < frame && this.#decisions.length > 1; this.#firstFrame++) this.#decisions.shift();
    return this.#decisions[0]!;
  }

  protected take(frame: Float32Array): Float32Array {
    let energy = 0;
    const stride = this.settings.isComplex ? 1 : 2;
    for (let at = 0; at < frame.length; at += stride) energy += frame[at]! * frame[at]!;
    const power = energy / (frame.length / 2);
    const threshold = this.#threshold * (this.#framesToStayOpen > 0 ? CLOSING_SHARE : 1);
    this.#framesToStayOpen = power >= threshold ? this.#hangFrames + 1 : Math.max(this.#framesToStayOpen - 1, 0);
    this.#decisions.push(this.#framesToStayOpen > 0);
    this.hasOpened ||= this.#framesToStayOpen > 0;
    this.strongest = Math.max(this.strongest, power);
    return frame;
  }
}

/** Silences the audio wherever `meter`, earlier in the same chain, was closed. */
export class SquelchGate extends Pairwise {
  #position = 0;
  #gain = 0;

  constructor(
    private readonly rate: number,
    private readonly meter: SquelchMeter,
  ) {
    super();
  }

  protected change(pairs: Float32Array): void {
    const step = 1 / (FADE_SECONDS * this.rate);
    for (let at = 0; at < pairs.length; at += 2) {
      const isOpen = this.meter.isOpenAt(this.#position++ / this.rate);
      this.#gain = isOpen ? Math.min(this.#gain + step, 1) : Math.max(this.#gain - step, 0);
      pairs[at]! *= this.#gain;
      pairs[at + 1]! *= this.#gain;
    }
  }
}
