import { Average, LookAhead } from "./look-ahead.js";

const PILOT_HZ = 19_000;
const PILOT_LAG_SECONDS = 0.015;
/** Between these deviations of the pilot, mono fades into stereo. Stations send 6 to 7.5 kHz. */
const MONO_BELOW_HZ = 2000;
const STEREO_ABOVE_HZ = 3500;

/**
 * Turns the discriminator's output into (left, right), still to be low-pass filtered. A station sends
 * (L + R) / 2 + sin(2θ) (L - R) / 2, with sin(θ) as its pilot. The pilot's phase is measured around each instant, so
 * there is no loop that would need time to lock.
 */
export class StereoDecoder extends LookAhead {
  /** Whether there has been a pilot anywhere. */
  heardPilot = false;
  /** The pilot, as a phasor against an oscillator at 19 kHz. */
  readonly #real = new Average(this.lag);
  readonly #imaginary = new Average(this.lag);
  readonly #stepCos: number;
  readonly #stepSin: number;
  /** The oscillator's turn over `lag` samples. */
  readonly #lagCos: number;
  readonly #lagSin: number;
  #cos = 1;
  #sin = 0;

  /** An input of 1 is a deviation of `fullScale` Hz. */
  constructor(
    rate: number,
    private readonly fullScale: number,
  ) {
    super(Math.ceil(PILOT_LAG_SECONDS * rate));
    const step = (2 * Math.PI * PILOT_HZ) / rate;
    this.#stepCos = Math.cos(step);
    this.#stepSin = Math.sin(step);
    this.#lagCos = Math.cos(step * this.lag);
    this.#lagSin = Math.sin(step * this.lag);
  }

  protected see(value: number): void {
    // In doubles, the oscillator's size drifts by less than 0.1% in a year.
    const cos = this.#cos * this.#stepCos - this.#sin * this.#stepSin;
    this.#sin = this.#sin * this.#stepCos + this.#cos * this.#stepSin;
    this.#cos = cos;
    this.#real.add(value * this.#sin);
    this.#imaginary.add(value * cos);
  }

  protected give(value: number, presence: number, output: Float32Array, at: number): void {
    const real = this.#real.value;
    const imaginary = this.#imaginary.value;
    const power = real * real + imaginary * imaginary;
    const deviation = (2 * this.fullScale * Math.sqrt(power)) / presence;
    let difference = 0;
    if (deviation > MONO_BELOW_HZ) {
      const blend = Math.min((deviation - MONO_BELOW_HZ) / (STEREO_ABOVE_HZ - MONO_BELOW_HZ), 1);
      const cos = this.#cos * this.#lagCos + this.#sin * this.#lagSin;
      const sin = this.#sin * this.#lagCos - this.#cos * this.#lagSin;
      const subcarrier = (2 * (real * cos - imaginary * sin) * (real * sin + imaginary * cos)) / power;
      difference = 2 * blend * subcarrier * value;
      if (blend === 1) this.heardPilot = true;
    }
    output[at] = value + difference;
    output[at + 1] = value - difference;
  }
}
