// Transmitters and meters for tests, worked out in float64 with none of the code under test.

import { cut, joined } from "../filters/signals.fixture.js";
import { demodulate } from "./demodulate.js";
import type { DemodulateOptions } from "./options.js";

/** A transmitter gives its magnitude and its frequency in Hz at each time. */
export type Transmitter = (seconds: number) => readonly [magnitude: number, hertz: number];

export const sine = (hertz: number) => (seconds: number) => Math.sin(2 * Math.PI * hertz * seconds);

export const carrier =
  (hertz: number, size = 0.2): Transmitter =>
  () => [size, hertz];

export const fm =
  (hertz: number, deviation: number, sound: (seconds: number) => number, size = 0.2): Transmitter =>
  (seconds) => [size, hertz + deviation * sound(seconds)];

export const am =
  (hertz: number, depth: number, sound: (seconds: number) => number, size = 0.2): Transmitter =>
  (seconds) => [size * (1 + depth * sound(seconds)), hertz];

/** By ITU-R BS.450, the subcarrier crosses zero upwards whenever the pilot crosses zero, and carries L - R. */
export function multiplex(left: (seconds: number) => number, right: (seconds: number) => number, pilot = 19_000) {
  return (seconds: number): number => {
    const angle = 2 * Math.PI * pilot * seconds + 1;
    const [l, r] = [left(seconds), right(seconds)];
    return 0.45 * (l + r) + 0.45 * (l - r) * Math.sin(2 * angle) + 0.1 * Math.sin(angle);
  };
}

export function onAir(rate: number, seconds: number, ...transmitters: Transmitter[]): Float32Array {
  const samples = new Float32Array(2 * Math.round(rate * seconds));
  for (const transmitter of transmitters) {
    let phase = 0;
    for (let at = 0; at < samples.length; at += 2) {
      const [magnitude, hertz] = transmitter(at / 2 / rate);
      phase += (2 * Math.PI * hertz) / rate;
      samples[at]! += magnitude * Math.cos(phase);
      samples[at + 1]! += magnitude * Math.sin(phase);
    }
  }
  return samples;
}

export async function listen(samples: Float32Array, sampleRate: number, options: DemodulateOptions, sizes = [32768]) {
  async function* blocks() {
    yield* cut(samples, sizes);
  }
  const heard: Float32Array[] = [];
  for await (const block of demodulate({ sampleRate, [Symbol.asyncIterator]: blocks }, options)) heard.push(block);
  return joined(heard);
}

export const side = (audio: Float32Array, channel: 0 | 1): Float32Array => audio.filter((_, at) => at % 2 === channel);

export const peak = (audio: Float32Array): number => audio.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A tone's amplitude and its SINAD in dB, from 0.1 s to 0.2 s. Its frequency must be a multiple of 10 Hz. */
export function measureTone(audio: Float32Array, hertz: number, rate = 48_000): { size: number; sinad: number } {
  const part = audio.subarray(rate / 10, rate / 5);
  const mean = (weigh: (angle: number, value: number) => number) =>
    part.reduce((sum, value, at) => sum + value * weigh((2 * Math.PI * hertz * at) / rate, value), 0) / part.length;
  const size = 2 * Math.hypot(mean(Math.cos), mean(Math.sin));
  const total = mean((_, value) => value);
  return { size, sinad: 10 * Math.log10(total / Math.abs(total - size ** 2 / 2)) };
}
