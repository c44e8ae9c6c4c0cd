// The spectrum of a live input now, with its peaks. It has the traces' place while they have nothing to show.

import { byId, dotted } from "@bin/app-kit/dom";
import { scaleLinear } from "d3-scale";
import type { Picture, Tuning } from "../../protocol/messages.js";
import { capture, tuningAt, WHOLE } from "../base/capture.js";
import { frequencyText, signed } from "../base/figures.js";
import { heardBand, listenTo } from "../base/listening.js";
import { type Pair, state, watch } from "../base/state.js";
import {
  drawBottomAxis,
  drawLeftTicks,
  drawSideTitle,
  frequencyScale,
  hasRoomForTitles,
  TIME_AXIS_HEIGHT,
  ticksOf,
} from "./axes.js";
import { type Levels, levelsOf, noiseOf, signalNear } from "./levels.js";
import { holds, planeOf, type Scale, upwards } from "./plane.js";
import { showReadout } from "./readout.js";
import { fill, ink, level, panel, upright, write } from "./shapes.js";
import { onStrip } from "./strips.js";
import { type Box, type Pen, Surface } from "./surface.js";

/** A click finds a signal that is this many pixels away. */
export const CLICK_REACH = 8;
const LEAST_DECIBELS = 40;

let shown: { readonly now: Levels; readonly peaks: Levels; readonly tuning: Tuning } | undefined;
let range: Pair = [-100, 0];

const across = ({ x, width }: Box): Scale => scaleLinear([state.frame.low, state.frame.high], [x, x + width]);

function trace(pen: Pen, { low, high, dbfs }: Levels, x: Scale, y: Scale): void {
  pen.beginPath();
  for (const [row, value] of dbfs.entries()) {
    pen.lineTo(x(low + ((row + 0.5) * (high - low)) / dbfs.length), y(Math.max(value, range[0] - 10)));
  }
}

const surface = new Surface("spectrum", TIME_AXIS_HEIGHT, (pen, box) => {
  const [x, y] = [across(box), upwards(...range, box)];
  const at = shown?.tuning.start ?? WHOLE.end;
  const { name, unit, scale } = frequencyScale(planeOf({ ...state.frame, start: at, end: at }, box));
  const ticks = ticksOf(scale.range(x.range()), box.width / 100);
  const levels = ticksOf(y, box.height / 40);
  panel(pen, box, () => {
    for (const { at } of ticks) upright(pen, ink.grid, at, box);
    for (const { at } of levels) level(pen, ink.grid, at, box);
    const heard = heardBand();
    if (heard) {
      fill(pen, "#7df0d426", { ...box, x: x(heard.low), width: Math.max(3, x(heard.high) - x(heard.low)) });
      upright(pen, ink.annotation, x(heard.carrier), box);
    }
    if (!shown) return;
    pen.lineJoin = "round";
    trace(pen, shown.peaks, x, y);
    pen.strokeStyle = ink.second;
    pen.stroke();
    trace(pen, shown.now, x, y);
    pen.strokeStyle = ink.first;
    pen.stroke();
    for (const edge of [shown.now.high, shown.now.low]) pen.lineTo(x(edge), box.y + box.height);
    pen.fillStyle = "#5cc0ff26";
    pen.fill();
  });
  drawLeftTicks(pen, box, levels);
  drawBottomAxis(pen, box, ticks, name === "Offset" ? `Offset (${unit})` : unit);
  if (!hasRoomForTitles(box)) return;
  drawSideTitle(pen, "Level (dBFS)", 15, box);
  write(pen, "Peak", box.x + box.width + 9, box.y + 10, "left", ink.second);
  write(pen, "Now", box.x + box.width + 9, box.y + 25, "left", ink.first);
});

/** It moves only when it must, since a scale that jumps cannot be read. */
function fitRange(now: Levels, peaks: Levels): void {
  const [noise, highest] = [noiseOf(now), Math.max(...peaks.dbfs)];
  const [low, high] = range;
  if (noise > low + 2 && noise < low + 20 && highest < high && high < Math.max(highest + 20, low + LEAST_DECIBELS + 1))
    return;
  const floor = 10 * Math.floor((noise - 5) / 10);
  range = [floor, Math.max(floor + LEAST_DECIBELS, 10 * Math.ceil((highest + 3) / 10))];
}

function take(strip: Picture): void {
  const tuning = tuningAt(strip.start);
  // These samples may be of either setting.
  if (tuning.isSettling || tuningAt(strip.end) !== tuning) return;
  const now = levelsOf(strip);
  const old = shown?.peaks;
  const isSame = shown?.tuning.start === tuning.start && old?.low === now.low && old.high === now.high;
  const peaks = isSame ? { ...now, dbfs: now.dbfs.map((value, row) => Math.max(value, old.dbfs[row]!)) } : now;
  shown = { now, peaks, tuning };
  fitRange(now, peaks);
  surface.redraw();
}

function describe(cycles: number): string | undefined {
  if (!shown) return undefined;
  const text = ({ low, high, dbfs }: Levels) =>
    `${signed((dbfs[Math.floor(((cycles - low) / (high - low)) * dbfs.length)] ?? 0).toFixed(1))} dBFS`;
  const step = (state.frame.high - state.frame.low) / surface.box.width;
  return dotted([frequencyText(cycles, shown.tuning.start, step), text(shown.now), `peak ${text(shown.peaks)}`]);
}

export function showSpectrum(): void {
  if (!capture.live) return;
  const { canvas } = surface;
  let pointed: number | undefined;
  const showPointed = () => showReadout(pointed === undefined ? undefined : describe(pointed));
  onStrip((strip) => {
    take(strip);
    if (pointed !== undefined) showPointed();
  });
  surface.onResize(() => {});
  watch(["heard", "heardMode"], surface.redraw);
  byId("clear-peaks").addEventListener("click", () => {
    shown &&= { ...shown, peaks: shown.now };
    surface.redraw();
  });
  const cyclesAt = ({ offsetX, offsetY }: MouseEvent) =>
    holds(surface.box, offsetX, offsetY) ? across(surface.box).invert(offsetX) : undefined;
  for (const type of ["pointermove", "pointerleave"] as const) {
    canvas.addEventListener(type, (event) => {
      pointed = type === "pointermove" ? cyclesAt(event) : undefined;
      showPointed();
    });
  }
  canvas.addEventListener("click", (event) => {
    const cycles = cyclesAt(event);
    if (cycles === undefined || !shown) return;
    const reach = (CLICK_REACH * (state.frame.high - state.frame.low)) / surface.box.width;
    listenTo(signalNear(shown.now, cycles, reach) ?? signalNear(shown.peaks, cycles, reach) ?? cycles, shown.tuning);
  });
}
