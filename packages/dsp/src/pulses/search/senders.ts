import type { Background } from "./background.js";
import type { Cells } from "./cells.js";

/** Loud cells, from the first up to but not including `to`, and the greatest power among them. */
export interface Stretch {
  from: number;
  to: number;
  peak: number;
}

interface Group extends Stretch {
  loud: number;
  turnReal: number;
  turnImaginary: number;
}

/** Fewer loud cells than this tell too little of a sender's level and frequency. */
const TELLING_CELLS = 3;
/** A ratio of powers. One sender fades by less from one repeat to the next. */
const OTHER_POWER = 3;
/** In radians a sample. */
const OTHER_FREQUENCY = 0.15;

function differ(a: Group, b: Group): boolean {
  const turn = Math.atan2(a.turnImaginary, a.turnReal) - Math.atan2(b.turnImaginary, b.turnReal);
  if (Math.cos(turn) < Math.cos(OTHER_FREQUENCY)) return true;
  return Math.max(a.peak / b.peak, b.peak / a.peak) > OTHER_POWER;
}

/** The loud cells among the first `count`, parted at each pause of `least` cells. */
function groupsOf(cells: Cells, count: number, background: Background, least: number): Group[] {
  const groups: Group[] = [];
  let group: Group | undefined;
  const { threshold } = background;
  for (let at = 0; at < count; at++) {
    const cell = cells.at(at);
    const power = background.powerOf(cell);
    if (!(power > threshold)) continue;
    if (!group || at - group.to >= least) {
      group = { from: at, to: at, peak: power, loud: 0, turnReal: 0, turnImaginary: 0 };
      groups.push(group);
    }
    group.to = at + 1;
    group.peak = Math.max(group.peak, power);
    group.loud++;
    group.turnReal += cell.turnReal;
    group.turnImaginary += cell.turnImaginary;
  }
  return groups;
}

/**
 * Finds the loud cells among the first `count`, and parts them at each pause of `most` cells, and at each of `least` across which the level or
 * the frequency changes.
 */
export function bySender(
  cells: Cells,
  count: number,
  background: Background,
  pause: { readonly least: number; readonly most: number },
): Stretch[] {
  const senders: Stretch[] = [];
  let telling: Group | undefined;
  for (const group of groupsOf(cells, count, background, pause.least)) {
    const last = senders.at(-1);
    const tells = group.loud >= TELLING_CELLS;
    if (!last || group.from - last.to >= pause.most || (telling && tells && differ(telling, group))) {
      senders.push({ from: group.from, to: group.to, peak: group.peak });
      telling = undefined;
    } else {
      last.to = group.to;
      last.peak = Math.max(last.peak, group.peak);
    }
    if (tells) telling = group;
  }
  return senders;
}
