import type { SpectrumReport } from "@bin/dsp";

export function spectrumCsv({ frequencies, psdDb, sampleRate }: SpectrumReport): string {
  const header = sampleRate === null ? "frequency_cycles_per_sample,psd_db" : "frequency_hz,psd_db";
  // numpy, pandas, Octave and R all read -Inf.
  const rows = psdDb.map((level, bin) => `${frequencies[bin]},${Number.isFinite(level) ? level.toFixed(4) : "-Inf"}\n`);
  return `${header}\n${rows.join("")}`;
}
