import { toDecibels } from "../base/decibels.js";
import type { SampleInfo } from "../metadata/info.js";
import { binFrequency, noiseFloor, occupiedBand, strongestPeaks } from "./features.js";
import type { Spectrum } from "./welch.js";

const PEAKS = 5;

/** Frequencies are offsets from the centre. Without a sample rate, one cycle a sample stands in for 1 Hz throughout. */
export interface SpectrumReport {
  readonly samples: number;
  readonly sampleRate: number | null;
  readonly centerFrequency: number | null;
  readonly frequencyUnit: "Hz" | "cycles/sample";
  readonly fftSize: number;
  /** How many FFTs were averaged. */
  readonly frames: number;
  readonly resolutionBandwidth: number;
  /** The median of `psdDb`. */
  readonly noiseFloorPsdDb: number;
  /** The band that holds 99% of the power. Silence has none. */
  readonly occupiedBandwidth: number | null;
  readonly occupiedLowFrequency: number | null;
  readonly occupiedHighFrequency: number | null;
  /** Up to five, strongest first. */
  readonly peaks: readonly { readonly frequency: number; readonly psdDb: number; readonly powerDbfs: number }[];
  /** Of each bin, in ascending order. */
  readonly frequencies: readonly number[];
  /** The power density of each bin, in dBFS/Hz. */
  readonly psdDb: readonly number[];
  readonly warnings: readonly string[];
}

export function spectrumReport(
  spectrum: Spectrum,
  info: SampleInfo,
  samples: number,
): Omit<SpectrumReport, "warnings"> {
  const { power, frames, noiseBandwidth } = spectrum;
  const rate = info.sampleRate?.value ?? 1;
  const binWidth = rate / power.length;
  const density = (value: number) => toDecibels(value / binWidth);
  const band = occupiedBand(power);
  return {
    samples,
    sampleRate: info.sampleRate?.value ?? null,
    centerFrequency: info.centerFrequency?.value ?? null,
    frequencyUnit: info.sampleRate ? "Hz" : "cycles/sample",
    fftSize: power.length,
    frames,
    resolutionBandwidth: noiseBandwidth * binWidth,
    noiseFloorPsdDb: density(noiseFloor(power)),
    occupiedBandwidth: band ? (band.high - band.low) * rate : null,
    occupiedLowFrequency: band ? band.low * rate : null,
    occupiedHighFrequency: band ? band.high * rate : null,
    peaks: strongestPeaks(spectrum, PEAKS).map((peak) => ({
      frequency: peak.frequency * rate,
      psdDb: density(power[peak.bin]!),
      powerDbfs: toDecibels(peak.power),
    })),
    frequencies: Array.from(power, (_, bin) => binFrequency(bin, power.length) * rate),
    psdDb: Array.from(power, density),
  };
}
