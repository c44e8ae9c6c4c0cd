import { countRuns, isHigh, type Train } from "../keying/runs.js";
import { roomToSort, sort } from "../keying/sort.js";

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

/** No coding has more widths, and a longer list helps nobody. */
const MOST_GROUPS = 12;
/** How far jitter and a drifting clock may take a width, as a share of it. */
const SLACK = 0.2;

/** Takes the densest range of widths as a group, and then does the same with the rest. It spoils `widths`. */
function groupWidths(widths: Float32Array): WidthCount[] {
  let rest = sort(widths);
  const groups: WidthCount[] = [];
  while (rest.length > 0 && groups.length < MOST_GROUPS) {
    let first = 0;
    let count = 0;
    for (let from = 0, to = 0; from < rest.length; from++) {
      while (to < rest.length && rest[to]! <= rest[from]! * (1 + SLACK)) to++;
      if (to - from <= count) continue;
      first = from;
      count = to - from;
    }
    const middle = rest[first + (count >> 1)]!;
    const reach = SLACK * middle;
    let from = 0;
    let to = 0;
    let sum = 0;
    while (rest[from]! < middle - reach) from++;
    for (to = from; to < rest.length && rest[to]! <= middle + reach; to++) sum += rest[to]!;
    groups.push({ width: sum / (to - from), count: to - from });
    rest = rest.copyWithin(from, to).subarray(0, rest.length - (to - from));
  }
  return groups.sort((a, b) => b.count - a.count);
}

/** The pulses or the gaps whose whole width is known. */
function wholeRuns(trains: readonly Train[], high: boolean): Float32Array {
  const found = roomToSort((countRuns(trains) >> 1) + trains.length);
  let count = 0;
  for (const train of trains) {
    const { widths, wholeFrom, wholeTo } = train;
    const first = isHigh(train, wholeFrom) === high ? wholeFrom : wholeFrom + 1;
    for (let at = first; at < wholeTo; at += 2) found[count++] = widths[at]!;
  }
  return found.subarray(0, count);
}

export function widthsOf(trains: readonly Train[]): Widths {
  return { pulses: groupWidths(wholeRuns(trains, true)), gaps: groupWidths(wholeRuns(trains, false)) };
}
