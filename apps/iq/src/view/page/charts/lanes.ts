// The four traces, each in a lane of its own.

import { fixed } from "../base/figures.js";
import type { Lane } from "../base/state.js";
import { drawLeftTicks, frequencyScale, hasRoomForTitles, type Tick, ticksOf, timeTicks } from "./axes.js";
import { drawFrequencyCursors, drawTimeCursors } from "./marks.js";
import { type Plane, type Scale, upwards } from "./plane.js";
import { drawSeries } from "./series.js";
import { ink, level, panel, tag, upright, write } from "./shapes.js";
import type { Box, Pen } from "./surface.js";
import type { Name, TraceData } from "./trace-data.js";

const LINE_HEIGHT = 15;

type Coloured<What> = readonly (readonly [What, string])[];

interface Look {
  readonly title: Coloured<string>;
  readonly series: Coloured<Name>;
  readonly y: Scale;
  readonly ticks: readonly Tick[];
}

/** A low lane gets more ticks than is usual for its height, since one alone gives no scale. */
function laneTicks(scale: Scale, box: Box): Tick[] {
  // A label at the very edge would run into the next lane's.
  const inside = (count: number) =>
    ticksOf(scale, count).filter(({ at }) => at > box.y + 3 && at < box.y + box.height - 3);
  const choices = [box.height / 30, 3, 4, 5].map(inside);
  const ticks = choices.find(({ length }) => length > 1) ?? [];
  const isCrowded = ticks.length > 2 && ticks[0]!.at - ticks[1]!.at < LINE_HEIGHT - 2;
  return isCrowded ? ticks.filter((_, index) => index % 2 === 0) : ticks;
}

function lookOf(lane: Lane, plane: Plane, strongest: number): Look {
  const { box } = plane;
  const reach = 1.15 * (strongest || 1);
  if (lane === "amplitude") {
    const y = upwards(0, reach, box);
    return { title: [["Amplitude", ink.text]], series: [[lane, ink.first]], y, ticks: laneTicks(y, box) };
  }
  if (lane === "frequency") {
    const { name, unit, scale } = frequencyScale(plane);
    const title = [[name, ink.text] as const, [unit, ink.label] as const];
    return { title, series: [[lane, ink.first]], y: plane.y, ticks: laneTicks(scale, box) };
  }
  if (lane === "phase") {
    const y = upwards(-1.3 * Math.PI, 1.3 * Math.PI, box);
    const ticks = [-1, 0, 1].map((half) => ({ at: y(half * Math.PI), text: `${fixed(180 * half, 1)}°` }));
    return { title: [["Phase", ink.text]], series: [[lane, ink.first]], y, ticks };
  }
  const y = upwards(-reach, reach, box);
  const series = [["i", ink.first] as const, ["q", ink.second] as const];
  return { title: series.map(([name, colour]) => [name.toUpperCase(), colour]), series, y, ticks: laneTicks(y, box) };
}

function drawTitle(pen: Pen, title: Look["title"], box: Box): void {
  let x = box.x;
  for (const [index, [text, colour]] of title.entries()) {
    const y = box.y + box.height / 2 + (index - (title.length - 1) / 2) * LINE_HEIGHT;
    if (hasRoomForTitles(box)) write(pen, text, box.x + box.width + 9, y, "left", colour);
    else x += tag(pen, text, x, box.y, colour);
  }
}

export function drawLane(pen: Pen, lane: Lane, plane: Plane, data: TraceData | undefined): void {
  const { box } = plane;
  const { title, y, ticks, series } = lookOf(lane, plane, data?.strongest ?? 1);
  panel(pen, box, () => {
    for (const { at } of timeTicks(plane)) upright(pen, ink.grid, at, box);
    if (data) {
      for (const { at } of ticks) level(pen, ink.grid, at, box);
      for (const [name, colour] of series) drawSeries(pen, data, name, colour, plane.x, y);
    }
    drawTimeCursors(pen, plane);
    if (lane === "frequency") drawFrequencyCursors(pen, plane);
  });
  drawTitle(pen, title, box);
  if (data) drawLeftTicks(pen, box, ticks);
}
