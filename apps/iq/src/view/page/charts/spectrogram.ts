import { dotted } from "@bin/app-kit/dom";
import type { Area } from "../../protocol/messages.js";
import { asSelection, zoomTime, zoomToSelection } from "../base/areas.js";
import { capture, isLive, tuningAt } from "../base/capture.js";
import { clockText, frequencyText, signed, timeText } from "../base/figures.js";
import { hold } from "../base/following.js";
import { listenTo } from "../base/listening.js";
import { state, update, watch } from "../base/state.js";
import { drawFrequencyAxis, drawTimeAxis, TIME_AXIS_HEIGHT } from "./axes.js";
import { drawColourBar } from "./colour-bar.js";
import { cursorGrip, edgeGrip, followDrags, newCursors, newSelection } from "./dragging.js";
import { levelsOf, signalNear } from "./levels.js";
import { CLEARANCE, drawFrequencyCursors, drawHighlight, drawMarks, drawTimeCursors } from "./marks.js";
import { loadPictures, pictureAt, pictures } from "./pictures.js";
import { boxOf, grownBox, holds, type Plane, planeOf } from "./plane.js";
import { followPointer } from "./readout.js";
import { ink, panel } from "./shapes.js";
import { CLICK_REACH } from "./spectrum.js";
import { Surface } from "./surface.js";
import { followZooms } from "./zooming.js";

const surface = new Surface("spectrogram", TIME_AXIS_HEIGHT, (pen, box) => {
  const plane = planeOf(state.view, box);
  panel(pen, box, () => {
    for (const picture of pictures()) picture.draw(pen, plane, state.shownLimits);
    if (state.selection) drawHighlight(pen, state.selection, plane, ink.first);
    drawMarks(pen, plane);
    drawTimeCursors(pen, plane);
    drawFrequencyCursors(pen, plane);
  });
  drawTimeAxis(pen, plane);
  drawFrequencyAxis(pen, plane);
  drawColourBar(pen, box, state.shownLimits);
});

const planeNow = () => planeOf(state.view, surface.box);

function describe({ area, box, y: scale }: Plane, sample: number, y: number): string {
  const cycles = scale.invert(y);
  const level = pictureAt(sample, cycles)?.levelAt(sample, cycles);
  return dotted([
    box.width > 600 && clockText(sample),
    timeText(sample, (area.end - area.start) / box.width),
    frequencyText(cycles, sample, (area.high - area.low) / box.height),
    level !== undefined && (level === -Infinity ? "silent" : `${signed(level.toFixed(1))} dBFS`),
  ]);
}

function gripAt({ offsetX: x, offsetY: y, shiftKey, altKey }: PointerEvent) {
  const plane = planeNow();
  if (!holds(plane.box, x, y)) return undefined;
  if (shiftKey) return newSelection(plane, x, y);
  if (altKey) return newCursors(plane, x, y, true);
  const adjusts = cursorGrip(plane, x, y, true) ?? (state.tool === "measure" ? undefined : edgeGrip(plane, x, y));
  if (adjusts || state.tool === "pan") return adjusts;
  return state.tool === "select" ? newSelection(plane, x, y) : newCursors(plane, x, y, true);
}

/** Whether a point is in an area. One that fills the view lies under every click, and is not what the click means. */
function isIn(area: Area | undefined, x: number, y: number): boolean {
  const plane = planeNow();
  const marked = area && grownBox(boxOf(area, plane), CLEARANCE);
  return marked !== undefined && marked.width < 0.9 * plane.box.width && holds(marked, x, y) && holds(plane.box, x, y);
}

/** A double click only zooms, so the sound waits for one. */
const DOUBLE_CLICK_MS = 300;
let soundToCome: ReturnType<typeof setTimeout> | undefined;

/** Plays the live sound of the signal under a click, if there is one. */
function listenAt(x: number, y: number): void {
  const plane = planeNow();
  const sample = plane.x.invert(x);
  const { picture } = pictureAt(sample, plane.y.invert(y)) ?? {};
  if (!picture || !isLive() || !holds(plane.box, x, y)) return;
  const columnAt = (at: number) =>
    Math.floor((picture.columns * (plane.x.invert(at) - picture.start)) / (picture.end - picture.start));
  const levels = levelsOf(picture, columnAt(x - CLICK_REACH), columnAt(x + CLICK_REACH) + 1);
  const cycles = signalNear(levels, plane.y.invert(y), plane.y.invert(y - CLICK_REACH) - plane.y.invert(y));
  if (cycles === undefined || tuningAt(sample).isSettling) return;
  clearTimeout(soundToCome);
  soundToCome = setTimeout(listenTo, DOUBLE_CLICK_MS, cycles, tuningAt(sample));
}

/** A click selects the shortest annotation under it, or else the burst. Any other signal is listened to. */
function selectMark({ offsetX: x, offsetY: y }: PointerEvent): void {
  if (isIn(state.selection, x, y)) return;
  const [annotation] = capture.annotations
    .filter((mark) => isIn(mark, x, y))
    .sort((a, b) => a.end - a.start - (b.end - b.start));
  const isOnBars = y < surface.box.y + 8;
  const burst = state.bursts.find((mark) => isIn(isOnBars ? { ...mark, low: -0.5, high: 0.5 } : mark, x, y));
  const area = annotation ?? burst?.padded;
  if (area) update({ selection: asSelection(area) });
  else listenAt(x, y);
}

export function showSpectrogram(): void {
  const { canvas } = surface;
  const refreshReadout = followPointer(canvas, planeNow, describe);
  loadPictures(surface, () => {
    refreshReadout();
    surface.redraw();
  });
  watch(["view"], refreshReadout);
  watch(["view", "selection", "timeCursors", "frequencyCursors", "symbols", "shownLimits", "bursts"], surface.redraw);

  canvas.addEventListener("pointerdown", hold);
  followZooms(canvas, planeNow, followDrags(canvas, gripAt, selectMark), true);
  canvas.addEventListener("dblclick", ({ offsetX: x, offsetY: y }) => {
    clearTimeout(soundToCome);
    if (isIn(state.selection, x, y)) zoomToSelection();
    else zoomTime(3, planeNow().x.invert(x));
  });
}
