// A receiver that gives only timings turns its gain up between packets, and times the noise. A sender uses the same few
// widths again and again, and noise does not.

import { partOf, type Train } from "./runs.js";

/** Two widths are twins if they are within this share of each other. */
const TWIN = 0.1;
/** A twin is looked for among this many runs of the same kind, on each side. */
const NEIGHBOURS = 3;
/** A run with no twin counts for noise as much as this many with one count against it. */
const LONER = 3;
/** It takes this much to be noise, which is more than the odd runs of a sync or a damaged bit add up to. */
const TELLING = 10 * LONER;
/** A packet's own widths are known from this many runs at its edge. */
const EDGE_RUNS = 48;

function hasTwin(widths: Float64Array, at: number, from: number, to: number): boolean {
  const width = widths[at]!;
  for (let other = from + ((from ^ at) & 1); other < to; other += 2) {
    if (other !== at && Math.abs(widths[other]! - width) <= TWIN * width) return true;
  }
  return false;
}

/** Where each stretch of noise starts and ends, in turn. */
function noiseIn(widths: Float64Array): number[] {
  const bounds: number[] = [];
  let [sum, most, from, to] = [0, 0, 0, 0];
  for (let at = 0; at <= widths.length; at++) {
    sum += hasTwin(widths, at, at - 2 * NEIGHBOURS, at + 2 * NEIGHBOURS + 1) ? -1 : LONER;
    if (sum > most && at < widths.length) [most, to] = [sum, at + 1];
    if (sum > Math.max(most - TELLING, 0) && at < widths.length) continue;
    if (most >= TELLING) bounds.push(from, to);
    // What came since the noise was at its height may be the start of a packet.
    [sum, most, from] = [0, 0, at + 1];
  }
  return bounds;
}

/** The stretches of a train that are not noise. */
export function withoutNoise(train: Train): Train[] {
  const { widths } = train;
  const bounds = [0, ...noiseIn(widths), widths.length];
  const parts: Train[] = [];
  let [place, start] = [0, train.start];
  for (let at = 0; at < bounds.length; at += 2) {
    let [from, to] = [bounds[at]!, bounds[at + 1]!];
    const [head, tail] = [[from, from + EDGE_RUNS] as const, [to - EDGE_RUNS, to] as const];
    // The first and the last bits may have had their twins too far away.
    while (from > place && hasTwin(widths, from - 1, ...head)) from--;
    while (to < widths.length && hasTwin(widths, to, ...tail)) to++;
    for (; place < from; place++) start += widths[place]!;
    parts.push(partOf(train, from, to, start));
  }
  return parts;
}
