import type { CaptureInfo } from "../capture/capture.js";
import { toDecibels } from "../dsp/decibels.js";
import { binFrequency, noiseFloor, occupiedBand, strongestPeaks } from "./features.js";
import type { Spectrum } from "./welch.js";

const PEAKS = 5;

/** What `iq spectrum --json` prints. Without a sample rate, one cycle a sample stands in for 1 Hz throughout. */
export function spectrumReport(spectrum: Spectrum, info: CaptureInfo, samples: number) {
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

export type SpectrumReport = ReturnType<typeof spectrumReport>;

export function spectrumCsv({ frequencies, psdDb, sampleRate }: SpectrumReport): string {
  const header = sampleRate === null ? "frequency_cycles_per_sample,psd_db" : "frequency_hz,psd_db";
  // numpy, pandas, Octave and R all read -Inf.
  const rows = psdDb.map((level, bin) => `${frequencies[bin]},${Number.isFinite(level) ? level.toFixed(4) : "-Inf"}\n`);
  return `${header}\n${rows.join("")}`;
}
