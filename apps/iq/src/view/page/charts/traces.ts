import { byId, dotted, say } from "@bin/app-kit/dom";
import { type Area, isSmallEnough, NOT_KEPT } from "../../protocol/messages.js";
import { inWholeSamples, isSameArea } from "../base/areas.js";
import { isLive } from "../base/capture.js";
import { fixed, frequencyText, timeText } from "../base/figures.js";
import { Latest } from "../base/latest.js";
import { type Lane, state, watch } from "../base/state.js";
import { drawTimeAxis, TIME_AXIS_HEIGHT } from "./axes.js";
import { cursorGrip, followDrags, newCursors } from "./dragging.js";
import { drawLane } from "./lanes.js";
import { type Plane, planeOf } from "./plane.js";
import { followPointer } from "./readout.js";
import { Surface } from "./surface.js";
import { TraceData } from "./trace-data.js";
import { followZooms } from "./zooming.js";

const LANE_GAP = 5;
/** With no selection the traces follow every move of the view, so they must be quick. */
const LONGEST_UNSELECTED = 2 ** 21;

let data: TraceData | undefined;

/** The part of the selection that is in view, or all of it if none is. With no selection, the view. */
function tracedArea(): Area {
  const { selection, view } = state;
  if (!selection) return view;
  const [start, end] = [Math.max(selection.start, view.start), Math.min(selection.end, view.end)];
  return end - start >= 1 ? { ...selection, start, end } : selection;
}

/** The traces share the spectrogram's time axis, unless they would then fill less than half of the width. */
function shownArea(): Area {
  const traced = tracedArea();
  const { start, end } = state.view;
  const shares = traced.start >= start && traced.end <= end && traced.end - traced.start >= (end - start) / 2;
  return shares ? { ...traced, start, end } : traced;
}

function lanePlanes(): [Lane, Plane][] {
  const { box } = surface;
  const area = shownArea();
  const pitch = (box.height + LANE_GAP) / state.lanes.length;
  return state.lanes.map((lane, index) => {
    const [y, next] = [Math.round(box.y + index * pitch), Math.round(box.y + (index + 1) * pitch)];
    return [lane, planeOf({ ...area, ...data?.fitted(area) }, { ...box, y, height: next - y - LANE_GAP })];
  });
}

const planeNow = () => planeOf(shownArea(), surface.box);

const surface: Surface = new Surface("traces", TIME_AXIS_HEIGHT, (pen) => {
  if (state.isFollowing) return;
  for (const [lane, plane] of lanePlanes()) drawLane(pen, lane, plane, data);
  drawTimeAxis(pen, planeNow());
});

const laneAt = (y: number) => lanePlanes().findLast(([, { box }], index) => index === 0 || box.y <= y)!;

function describe({ area, box }: Plane, sample: number, y: number): string {
  const time = timeText(sample, (area.end - area.start) / box.width);
  const column = data?.columnAt(sample);
  if (!data || column === undefined) return time;
  const share = (name: "amplitude" | "i" | "q") => fixed(data!.value(name, column), (data!.strongest || 1) / 200);
  const values = {
    amplitude: [`amplitude ${share("amplitude")}`],
    frequency: [frequencyText(data.value("frequency", column), sample, (area.high - area.low) / 200)],
    phase: [`phase ${fixed((180 / Math.PI) * data.value("phase", column), 1)}°`],
    iq: [`I ${share("i")}`, `Q ${share("q")}`],
  };
  return dotted([time, ...values[laneAt(y)[0]]]);
}

function gripAt({ offsetX: x, offsetY: y }: PointerEvent) {
  const [lane, plane] = laneAt(y);
  return cursorGrip(plane, x, y, lane === "frequency") ?? newCursors(plane, x, y, lane === "frequency");
}

function obstacleTo(area: Area): string | undefined {
  if (area.start >= area.end) return NOT_KEPT;
  if (state.selection) return isSmallEnough(area) ? undefined : "Zoom in, or narrow the selection, to see its traces";
  return area.end - area.start <= LONGEST_UNSELECTED ? undefined : "Zoom in, or select a signal, to see its traces";
}

export function showTraces(): void {
  const refreshReadout = followPointer(surface.canvas, planeNow, describe);
  function show(found: TraceData | undefined, note?: string) {
    data = found;
    say(byId("traces-note"), note);
    refreshReadout();
    surface.redraw();
  }
  const latest = new Latest("Tracing", (message) => show(undefined, message));

  let asked: Area | undefined;
  function load() {
    byId("traces-title").textContent = state.selection ? "Selection" : "In view";
    const area = inWholeSamples(tracedArea());
    const obstacle = obstacleTo(area);
    const showsSpectrum = state.isFollowing || (isLive() && obstacle !== undefined && !state.selection);
    document.body.classList.toggle("spectrum", showsSpectrum);
    if (obstacle || showsSpectrum) {
      asked = undefined;
      latest.stop();
      show(undefined, obstacle);
    } else if (!asked || !isSameArea(area, asked)) {
      asked = area;
      latest.run(async (signal) => show(await TraceData.of(area, surface.box.width, signal)));
    }
  }

  watch(["view", "selection", "isFollowing"], load);
  watch(["view", "selection", "timeCursors", "frequencyCursors", "symbols", "lanes", "isFollowing"], surface.redraw);
  surface.onResize(() => {
    asked = undefined;
    load();
  });
  followZooms(surface.canvas, planeNow, followDrags(surface.canvas, gripAt), false);
}
