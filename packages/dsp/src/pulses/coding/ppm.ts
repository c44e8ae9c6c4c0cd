import { isCut, isHigh, type Train } from "../keying/runs.js";
import { bestOf, type Fit, type Given, scoreOf } from "./fit.js";
import { rowsOf } from "./rows.js";
import { isNear, symbolPairs, type Widths } from "./widths.js";

function fitWith(trains: readonly Train[], pulse: number, short: number, long: number, given: Given): Fit {
  const step = long - short;
  const gap = given.gap ?? 1.3 * long;
  const isLong = (width: number) => 2 * width > short + long;
  const score = scoreOf(trains, (train, at) => {
    const high = isHigh(train, at);
    const width = train.widths[at]!;
    if (!high && width > gap) return "end";
    return isNear(width, high ? pulse : isLong(width) ? long : short, step) ? "data" : "stray";
  });
  const rows = () =>
    rowsOf(trains, (writer, train, at) => {
      if (isHigh(train, at) || isCut(train, at)) return;
      const width = train.widths[at]!;
      if (width > gap) writer.endRow();
      else writer.add(isLong(width));
    });
  return { coding: "ppm", score, short, long, gap, rows };
}

/** Pulse-position modulation: the pulses are alike, a short gap is 0 and a long one is 1. */
export function fitPpm(trains: readonly Train[], widths: Widths, given: Given): Fit | undefined {
  const pulse = widths.pulses[0]?.width ?? 0;
  return bestOf(symbolPairs(widths.gaps, given), ({ short, long }) => fitWith(trains, pulse, short, long, given));
}
