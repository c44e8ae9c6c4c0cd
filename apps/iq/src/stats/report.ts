import { toDecibels } from "../dsp/decibels.js";
import type { ChannelMoments, Moments } from "./moments.js";

export interface ChannelReport {
  readonly mean: number;
  readonly std: number;
  readonly min: number;
  readonly max: number;
}

/** What is known of a capture besides its samples. An unknown figure is NaN. */
export interface Subject {
  readonly input: string | null;
  readonly format: string;
  /** The index in the input of the first sample measured. */
  readonly start: number;
  readonly sampleRate: number;
  readonly centerFrequency: number;
  readonly warnings: readonly string[];
}

/** The object that `iq stats --json` prints, where NaN and infinity become null. */
export function reportOf(subject: Subject, moments: Moments) {
  const { finite, i, q } = moments;
  const samples = finite + moments.nonFinite;
  const channel = ({ mean, scatter, min, max }: ChannelMoments): ChannelReport => ({
    mean,
    std: Math.sqrt(scatter / finite),
    min,
    max,
  });
  const dcPower = i.mean ** 2 + q.mean ** 2;
  const meanPowerDbfs = toDecibels(dcPower + (i.scatter + q.scatter) / finite);
  const peakPowerDbfs = toDecibels(moments.peakPower);
  const spread = Math.sqrt(i.scatter) * Math.sqrt(q.scatter);
  const correlation = spread > 0 ? Math.max(-1, Math.min(moments.crossScatter / spread, 1)) : NaN;
  return {
    input: subject.input,
    format: subject.format,
    start: subject.start,
    samples,
    sampleRate: subject.sampleRate,
    centerFrequency: subject.centerFrequency,
    durationSeconds: samples / subject.sampleRate,
    i: channel(i),
    q: channel(q),
    meanPowerDbfs,
    peakPowerDbfs,
    crestFactorDb: peakPowerDbfs - meanPowerDbfs,
    dcPowerDbfs: toDecibels(dcPower),
    clippedSamples: moments.clipped,
    clippedFraction: moments.clipped / finite,
    gainImbalanceDb: toDecibels(i.scatter / q.scatter),
    phaseImbalanceDegrees: (Math.asin(correlation) * 180) / Math.PI,
    nonFiniteSamples: moments.nonFinite,
    warnings: subject.warnings,
  };
}

export type Report = ReturnType<typeof reportOf>;
