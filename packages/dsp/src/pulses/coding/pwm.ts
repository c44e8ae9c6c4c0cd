import { isCut, isHigh, quantile, type Train } from "../keying/runs.js";
import { bestOf, type Fit, type Given, scoreOf } from "./fit.js";
import { rowsOf } from "./rows.js";
import { isNear, symbolPairs, type Widths } from "./widths.js";

const ENOUGH_GAPS = 48;

/** `side` is 1 if a bit's gap follows its pulse, and -1 if it comes first. */
function fitWith(trains: readonly Train[], widths: Widths, short: number, long: number, side: number, given: Given) {
  const step = long - short;
  const kindOf = (width: number) => (2 * width > short + long ? 1 : 0);
  const isBit = (width: number) => isNear(width, kindOf(width) ? long : short, step);

  const beside: [number[], number[]] = [[], []];
  for (const train of trains) {
    for (let at = train.startsHigh ? 2 : 1; at < train.widths.length - 1; at += 2) {
      const width = train.widths[at]!;
      const list = beside[kindOf(width)];
      if (list.length < ENOUGH_GAPS && isBit(width)) list.push(train.widths[at + side]!);
    }
  }
  const seen = beside.map((gaps) => quantile(gaps, 0.45));
  const gaps = [seen[0] || seen[1] || long, seen[1] || seen[0] || long] as const;
  const widest = Math.max(...gaps);
  const gap = given.gap ?? Math.max(1.4 * widest, widest + 0.4 * step);

  const share = scoreOf(trains, (train, at) => {
    const width = train.widths[at]!;
    if (isHigh(train, at)) return isBit(width) ? "data" : "stray";
    if (width > gap) return "end";
    const pulse = at - side;
    if (pulse < 0 || pulse === train.widths.length) return "data";
    return isNear(width, gaps[kindOf(train.widths[pulse]!)], step) ? "data" : "stray";
  });
  // Nearly every device keeps either the gap or the period fixed.
  const isUsual = isNear(gaps[0], gaps[1], step) || isNear(gaps[0] - gaps[1], step, 1.5 * step);
  // The widths leave out a train's first run, which is where FSK has its sync.
  const sync =
    given.sync ??
    widths.pulses.find(({ width }) => !isBit(width) && width > short / 3)?.width ??
    trains.find((train) => train.startsHigh && train.widths[0]! > 1.5 * long)?.widths[0];

  const isSync = (width: number) => {
    const distance = Math.min(Math.abs(width - short), Math.abs(width - long));
    return width > 1.5 * long || (sync !== undefined && Math.abs(width - sync) < distance);
  };
  const rows = () =>
    rowsOf(trains, (writer, train, at) => {
      const width = train.widths[at]!;
      const high = isHigh(train, at);
      if (high ? isSync(width) : width > gap) writer.endRow();
      else if (high && (!isCut(train, at) || isBit(width))) writer.add(kindOf(width) === 0);
    });
  return { coding: "pwm", score: isUsual ? share : 0.88 * share, short, long, sync, gap, rows } satisfies Fit;
}

/** Pulse-width modulation: a short pulse is 1 and a long one is 0. A pulse of a third width starts a row. */
export function fitPwm(trains: readonly Train[], widths: Widths, given: Given): Fit | undefined {
  return bestOf(symbolPairs(widths.pulses, given), ({ short, long }) =>
    bestOf([1, -1], (side) => fitWith(trains, widths, short, long, side, given)),
  );
}
