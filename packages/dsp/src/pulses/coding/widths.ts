import { type Train, wholeRuns } from "../keying/runs.js";

/** Pulses or gaps of about one width. */
export interface WidthCount {
  readonly width: number;
  readonly count: number;
}

/** The commonest first. */
export interface Widths {
  readonly pulses: readonly WidthCount[];
  readonly gaps: readonly WidthCount[];
}

const MOST_GROUPS = 12;
/** How far jitter and a drifting clock may take a width, as a share of it. */
export const SLACK = 0.2;

/** Takes the densest range of widths as a group, and then does the same with the rest. */
export function groupWidths(widths: readonly number[]): WidthCount[] {
  let rest = new Float64Array(widths).sort();
  const groups: WidthCount[] = [];
  while (rest.length > 0 && groups.length < MOST_GROUPS) {
    let [first, count] = [0, 0];
    for (let from = 0, to = 0; from < rest.length; from++) {
      while (to < rest.length && rest[to]! <= rest[from]! * (1 + SLACK) + 1) to++;
      if (to - from > count) [first, count] = [from, to - from];
    }
    const middle = rest[first + (count >> 1)]!;
    const isMember = (width: number) => Math.abs(width - middle) <= SLACK * middle + 0.5;
    const members = rest.filter(isMember);
    groups.push({ width: members.reduce((sum, width) => sum + width) / members.length, count: members.length });
    rest = rest.filter((width) => !isMember(width));
  }
  return groups.sort((a, b) => b.count - a.count);
}

export function widthsOf(trains: readonly Train[]): Widths {
  const [pulses, gaps]: [number[], number[]] = [[], []];
  for (const train of trains) for (const run of wholeRuns(train)) (run.high ? pulses : gaps).push(run.width);
  return { pulses: groupWidths(pulses), gaps: groupWidths(gaps) };
}

/** The widths that may be the short and the long symbol: the given ones, or any two of the commonest. */
export function symbolPairs(groups: readonly WidthCount[], given: { short?: number; long?: number }) {
  const common = groups.slice(0, 4).map(({ width }) => width);
  const shorts = given.short === undefined ? common : [given.short];
  const longs = given.long === undefined ? common : [given.long];
  const least = given.short !== undefined && given.long !== undefined ? 1 : 1.25;
  return shorts.flatMap((short) => longs.filter((long) => long > least * short).map((long) => ({ short, long })));
}

/** Whether `width` passes for `nominal`, in a code whose symbols differ by `step`. */
export const isNear = (width: number, nominal: number, step: number): boolean =>
  Math.abs(width - nominal) <= Math.max(SLACK * nominal, 0.3 * Math.min(step, nominal)) + 0.5;
