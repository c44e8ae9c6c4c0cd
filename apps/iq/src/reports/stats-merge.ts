import { IqError, type StatsReport } from "@bin/dsp";
import { combine, isRate, type Moments, noMoments, type Subject, statsReport } from "@bin/dsp/internal";
import type { Job } from "../cli/job.js";
import { coverageFaults, type Range } from "./coverage.js";

interface Part {
  readonly subject: Subject;
  readonly moments: Moments;
}

const isStream = (input: string) => /^(-$|\/dev\/|\/proc\/|rtl_tcp:)/i.test(input);

const field = (object: unknown, key: string): unknown => (object as Record<string, unknown> | null | undefined)?.[key];

/** Recovers the moments from one line of `iq stats --json`. */
export function parsePart(line: string, place: string): Part {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    throw new IqError(
      "bad-input",
      `${place}: this is not JSON; --merge reads what iq stats --json prints, one report a line`,
    );
  }
  const bad = (key: string) =>
    new IqError("bad-input", `${place}: "${key}" is missing or wrong; is this from iq stats --json?`);
  const figure = (...keys: string[]): number => {
    const value = keys.reduce(field, json);
    if (value === null) return NaN;
    // JSON.parse reads 1e999 as Infinity.
    if (typeof value !== "number" || !Number.isFinite(value)) throw bad(keys.join("."));
    return value;
  };
  const count = (key: string, most: number): number => {
    const value = figure(key);
    if (!Number.isInteger(value) || value < 0 || value > most) throw bad(key);
    return value;
  };

  const samples = count("samples", Number.MAX_SAFE_INTEGER);
  const nonFinite = count("nonFiniteSamples", samples);
  const finite = samples - nonFinite;
  const channel = (name: string) => ({
    mean: figure(name, "mean"),
    scatter: figure(name, "std") ** 2 * finite,
    min: figure(name, "min"),
    max: figure(name, "max"),
  });
  // The phase is null when a channel is constant, and the peak when every sample is zero: both are then 0.
  const correlation = Math.sin((figure("phaseImbalanceDegrees") * Math.PI) / 180) || 0;
  const moments: Moments = {
    finite,
    nonFinite,
    clipped: count("clippedSamples", finite),
    i: channel("i"),
    q: channel("q"),
    crossScatter: correlation * figure("i", "std") * figure("q", "std") * finite,
    peakPower: 10 ** (figure("peakPowerDbfs") / 10) || (finite > 0 ? 0 : NaN),
  };

  // A null passes these: iq prints one for a figure that overflows.
  for (const name of ["i", "q"] as const) {
    if (moments[name].min > moments[name].max || figure(name, "std") < 0) throw bad(name);
  }
  if (moments.peakPower === Infinity) throw bad("peakPowerDbfs");

  const [input, format, warnings] = ["input", "format", "warnings"].map((key) => field(json, key));
  if (typeof format !== "string") throw bad("format");
  if (!Array.isArray(warnings) || warnings.some((warning) => typeof warning !== "string")) throw bad("warnings");
  const fact = (key: string) => (field(json, key) === null ? null : figure(key));
  const start = field(json, "start") === undefined ? null : fact("start");
  const facts = { start, sampleRate: fact("sampleRate"), centerFrequency: fact("centerFrequency") };
  if (facts.sampleRate !== null && !isRate(facts.sampleRate)) throw bad("sampleRate");
  return { moments, subject: { input: typeof input === "string" ? input : null, format, ...facts, warnings } };
}

/** Combines the reports in these files into the report of all their samples. */
export async function mergeReports(
  files: AsyncIterable<{ name: string; text: string }>,
  job: Job,
): Promise<StatsReport> {
  let first: Subject | undefined;
  let moments = noMoments;
  const rangesByInput = new Map<string | null, Range[]>();
  const frequencies = new Set<number | null>();
  const warnings = new Set<string>();

  for await (const { name, text } of files) {
    if (text.trim() === "") throw new IqError("bad-input", `${name}: there is no report in it`);
    for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
      if (line.trim() === "") continue;
      const place = `${name}, line ${index + 1}`;
      const { subject, moments: more } = parsePart(line.trim(), place);
      first ??= subject;
      for (const key of ["format", "sampleRate"] as const) {
        if (Object.is(subject[key], first[key])) continue;
        const [here, before] = [subject[key] || "unknown", first[key] || "unknown"];
        throw new IqError(
          "bad-input",
          `${place}: "${key}" is ${here}, but was ${before}; these are not parts of one capture`,
        );
      }
      moments = combine(moments, more);
      const ranges = rangesByInput.get(subject.input) ?? [];
      ranges.push({ start: subject.start ?? NaN, samples: more.finite + more.nonFinite });
      rangesByInput.set(subject.input, ranges);
      frequencies.add(subject.centerFrequency);
      for (const warning of subject.warnings) warnings.add(warning);
    }
  }

  for (const warning of warnings) job.warn(warning);
  if (frequencies.size > 1) job.warn("the parts have different centre frequencies, so the whole has none");
  let start: number | null = null;
  for (const [input, ranges] of rangesByInput) {
    // Each pipe counts from its own first sample.
    if (input === null || isStream(input) || ranges.some((range) => Number.isNaN(range.start))) continue;
    const faults = coverageFaults(ranges);
    for (const fault of faults) job.warn(`${input}: ${fault}`);
    if (rangesByInput.size === 1 && faults.length === 0) {
      start = ranges.reduce((least, range) => Math.min(least, range.start), Infinity);
    }
  }
  const input = rangesByInput.size === 1 ? first!.input : null;
  const centerFrequency = frequencies.size === 1 ? first!.centerFrequency : null;
  return statsReport({ ...first!, input, start, centerFrequency, warnings: job.warnings }, moments);
}
