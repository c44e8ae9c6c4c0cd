import { quantile, type Train } from "../keying/runs.js";
import { bestOf, type Fit, type Given, isCut, rowsOf, scoreOf } from "./fit.js";
import { isNear, symbolPairs, type Widths } from "./widths.js";

const ENOUGH_GAPS = 48;

/** `side` is 1 if a bit's gap follows its pulse, and -1 if it comes first. */
function fitWith(trains: readonly Train[], widths: Widths, short: number, long: number, side: number, given: Given) {
  const step = long - short;
  const kindOf = (width: number) => (2 * width > short + long ? 1 : 0);
  const isBit = (width: number) => isNear(width, kindOf(width) ? long : short, step);

  const beside: [number[], number[]] = [[], []];
  for (const { runs } of trains) {
    for (let at = 1; at < runs.length - 1; at++) {
      const { high, width } = runs[at]!;
      const list = beside[kindOf(width)];
      if (high && list.length < ENOUGH_GAPS && isBit(width)) list.push(runs[at + side]!.width);
    }
  }
  const seen = beside.map((gaps) => quantile(gaps, 0.45));
  const gaps = [seen[0] || seen[1] || long, seen[1] || seen[0] || long] as const;
  const widest = Math.max(...gaps);
  const gap = given.gap ?? Math.max(1.4 * widest, widest + 0.4 * step);

  const share = scoreOf(trains, (runs, at) => {
    const { high, width } = runs[at]!;
    if (high) return isBit(width) ? "data" : "stray";
    if (width > gap) return "end";
    const pulse = at - side < 0 ? undefined : runs[at - side];
    return !pulse || isNear(width, gaps[kindOf(pulse.width)], step) ? "data" : "stray";
  });
  // Nearly every device keeps either the gap or the period fixed.
  const isUsual = isNear(gaps[0], gaps[1], step) || isNear(gaps[0] - gaps[1], step, 1.5 * step);
  // The widths leave out a train's first run, which is where FSK has its sync.
  const sync =
    given.sync ??
    widths.pulses.find(({ width }) => !isBit(width) && width > short / 3)?.width ??
    trains.map(({ runs }) => runs[0]!).find(({ high, width }) => high && width > 1.5 * long)?.width;

  const symbol = (width: number, cut: boolean) => {
    const distance = Math.min(Math.abs(width - short), Math.abs(width - long));
    if (width > 1.5 * long || (sync !== undefined && Math.abs(width - sync) < distance)) return " ";
    if (cut && !isBit(width)) return "";
    return kindOf(width) ? "0" : "1";
  };
  const rows = () =>
    rowsOf(trains, ({ high, width }, at, train) => {
      if (high) return symbol(width, isCut(trains[train]!, at));
      return width > gap ? " " : "";
    });
  return { coding: "pwm", score: isUsual ? share : 0.88 * share, short, long, sync, gap, rows } satisfies Fit;
}

/** Pulse-width modulation: a short pulse is 1 and a long one is 0. A pulse of a third width starts a row. */
export function fitPwm(trains: readonly Train[], widths: Widths, given: Given): Fit | undefined {
  return bestOf(symbolPairs(widths.pulses, given), ({ short, long }) =>
    bestOf([1, -1], (side) => fitWith(trains, widths, short, long, side, given)),
  );
}
