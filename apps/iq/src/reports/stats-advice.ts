import { findFormat, type StatsReport } from "@bin/dsp";

/** Below this share, clipping is a stray peak. */
const CLIPPING = 1e-4;
/** A peak under this many of the format's steps leaves little but rounding. */
const WEAK_STEPS = 12;
const WEAK_FLOAT_DBFS = -50;
/** DC within this of the mean power is a tenth or more of it. */
const STRONG_DC_DB = -10;

export const percent = (share: number): string => `${Number((share * 100).toPrecision(3))}%`;

/** Why the figures may say more about the format than about the receiver. */
export interface FormatDoubt {
  /** Another format that the samples plainly have. */
  readonly likelier?: string;
  /** Nothing named the format. */
  readonly isAssumed?: boolean;
}

/** A merged report has only its parts' warnings to go by. */
const doubtIn = ({ warnings }: StatsReport): FormatDoubt => ({
  likelier: warnings.map((warning) => /but it looks like (\w+); if so, use --from/.exec(warning)?.[1]).find(Boolean),
});

/** What to do about the figures, in plain words. */
export function advice(report: StatsReport, { likelier, isAssumed } = doubtIn(report)): string[] {
  if (likelier)
    return [`The samples look like ${likelier}, so these figures may mean nothing. Try --from ${likelier}.`];
  const { i, q, peakPowerDbfs, clippedFraction } = report;
  if (report.nonFiniteSamples === report.samples) return ["No sample is a finite number. Check --from."];
  if (report.samples > 1 && i.std === 0 && q.std === 0) {
    return ["Every sample is the same: the receiver delivered no signal."];
  }

  const lines: string[] = [];
  if (peakPowerDbfs > 12) {
    lines.push("Values lie far outside -1..1: either these floats were never scaled, or --from is wrong.");
  } else if (clippedFraction >= CLIPPING) {
    lines.push(`Clipping: ${percent(clippedFraction)} of the samples hit full scale. Lower the gain and record again.`);
    if (isAssumed)
      lines.push("But iq cannot tell the format: that holds only if this is cu8. If not, name it with --from.");
  }

  const format = findFormat(report.format);
  const stepsDbfs = format?.kind === "float" ? -Infinity : 20 * Math.log10(WEAK_STEPS / 2 ** ((format?.bits ?? 8) - 1));
  if (peakPowerDbfs < Math.max(stepsDbfs, WEAK_FLOAT_DBFS)) {
    const peak = Number.isFinite(peakPowerDbfs) ? `only ${peakPowerDbfs.toFixed(1)} dBFS` : "too low to measure";
    lines.push(`Weak signal: the peak is ${peak}. Raise the gain, or check the antenna.`);
  }

  const dc = report.dcPowerDbfs - report.meanPowerDbfs;
  if (report.samples >= 100 && dc > STRONG_DC_DB) {
    lines.push(
      `DC offset: ${percent(10 ** (dc / 10))} of the power is at 0 Hz. Use --remove-dc, or tune beside the signal.`,
    );
  }
  return lines;
}
