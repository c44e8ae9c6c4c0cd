import { fromDecibels } from "../base/decibels.js";
import { IqError } from "../base/errors.js";
import { combine, type Moments, noMoments } from "./moments.js";
import { type ChannelStats, type StatsReport, statsReport } from "./report.js";

function momentsIn(report: StatsReport): Moments {
  const { i, q, nonFiniteSamples: nonFinite } = report;
  const finite = report.samples - nonFinite;
  const channel = ({ mean, std, min, max }: ChannelStats) => ({ mean, scatter: std ** 2 * finite, min, max });
  // The phase is unknown when a channel is constant, and JSON has no peak when every sample is zero: both are then 0.
  const correlation = Math.sin((report.phaseImbalanceDegrees * Math.PI) / 180) || 0;
  return {
    finite,
    nonFinite,
    clipped: report.clippedSamples,
    i: channel(i),
    q: channel(q),
    crossScatter: correlation * i.std * q.std * finite,
    peakPower: fromDecibels(report.peakPowerDbfs ?? NaN) || (finite > 0 ? 0 : NaN),
  };
}

/**
 * The report of all the samples that several reports cover. A fact on which they differ is null, and so is `start`.
 * @example
 * const part = await stats(generate({ sampleRate: 1e6, length: 100, noiseDbfs: -30 }));
 * mergeStats([part, part]).samples // 200
 */
export function mergeStats(reports: readonly StatsReport[]): StatsReport {
  const [first] = reports;
  if (!first) throw new IqError("empty", "there is no report to merge");
  const shared = <Key extends keyof StatsReport>(key: Key) =>
    reports.every((report) => report[key] === first[key]) ? first[key] : null;
  if (reports.some(({ format, sampleRate }) => format !== first.format || sampleRate !== first.sampleRate)) {
    throw new IqError("mismatch", "reports that differ in format or sample rate are not parts of one capture");
  }
  const warnings = [...new Set(reports.flatMap((report) => report.warnings))];
  const subject = {
    ...first,
    input: shared("input"),
    start: null,
    centerFrequency: shared("centerFrequency"),
    warnings,
  };
  return statsReport(subject, reports.map(momentsIn).reduce(combine, noMoments));
}
