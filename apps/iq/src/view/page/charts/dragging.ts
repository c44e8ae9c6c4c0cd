// Drags that draw or adjust the selection and the cursors.

import { asSelection, clamp } from "../base/areas.js";
import { type Pair, state, update } from "../base/state.js";
import { boxOf, grownBox, holds, type Plane } from "./plane.js";

export interface Grip {
  /** The mouse pointer that shows what a drag would do. */
  readonly look: string;
  move(x: number, y: number): void;
}

/** How near a line the pointer must be, and how far it must go before a click is a drag. */
const REACH = 5;

const ordered = (a: number, b: number): Pair => (a < b ? [a, b] : [b, a]);
const timeAt = ({ x, area }: Plane, at: number) => clamp(x.invert(at), area.start, area.end);
const frequencyAt = ({ y, area }: Plane, at: number) => clamp(y.invert(at), area.low, area.high);

function selectBetween(times: Pair, frequencies: Pair): void {
  const [[start, end], [low, high]] = [ordered(...times), ordered(...frequencies)];
  update({ selection: asSelection({ start, end, low, high }) });
}

/** Of two lines, the one that stays where it is when the pointer takes the other. */
function anchorOf(lines: Pair | undefined, scale: (value: number) => number, at: number): number | undefined {
  if (!lines) return undefined;
  const [near, far] = lines.toSorted((a, b) => Math.abs(scale(a) - at) - Math.abs(scale(b) - at));
  return Math.abs(scale(near!) - at) <= REACH ? far : undefined;
}

/** `hasFrequency` says that the plane's height stands for frequency. */
export function cursorGrip(plane: Plane, x: number, y: number, hasFrequency: boolean): Grip | undefined {
  const time = anchorOf(state.timeCursors, plane.x, x);
  if (time !== undefined)
    return { look: "ew-resize", move: (to) => update({ timeCursors: [time, timeAt(plane, to)] }) };
  const frequency = hasFrequency ? anchorOf(state.frequencyCursors, plane.y, y) : undefined;
  if (frequency === undefined) return undefined;
  return { look: "ns-resize", move: (_, to) => update({ frequencyCursors: [frequency, frequencyAt(plane, to)] }) };
}

export function edgeGrip(plane: Plane, x: number, y: number): Grip | undefined {
  const { selection } = state;
  if (!selection || !holds(grownBox(boxOf(selection, plane), REACH), x, y)) return undefined;
  const times: Pair = [selection.start, selection.end];
  const frequencies: Pair = [selection.low, selection.high];
  const [time, frequency] = [anchorOf(times, plane.x, x), anchorOf(frequencies, plane.y, y)];
  if (time === undefined && frequency === undefined) return undefined;
  return {
    look: time === undefined ? "ns-resize" : frequency === undefined ? "ew-resize" : "move",
    move: (toX, toY) =>
      selectBetween(
        time === undefined ? times : [time, timeAt(plane, toX)],
        frequency === undefined ? frequencies : [frequency, frequencyAt(plane, toY)],
      ),
  };
}

/** A drag along one axis takes all that is in view on the other. */
export function newSelection(plane: Plane, x: number, y: number): Grip {
  const { start, end, low, high } = plane.area;
  return {
    look: "crosshair",
    move: (toX, toY) =>
      selectBetween(
        Math.abs(toX - x) < REACH ? [start, end] : [timeAt(plane, x), timeAt(plane, toX)],
        Math.abs(toY - y) < REACH ? [low, high] : [frequencyAt(plane, y), frequencyAt(plane, toY)],
      ),
  };
}

/** A drag along one axis measures only that one. */
export function newCursors(plane: Plane, x: number, y: number, hasFrequency: boolean): Grip {
  return {
    look: "crosshair",
    move(toX, toY) {
      const isUpright = hasFrequency && Math.abs(toY - y) >= 2 * REACH;
      update({
        timeCursors: isUpright && Math.abs(toX - x) < 2 * REACH ? undefined : [timeAt(plane, x), timeAt(plane, toX)],
        frequencyCursors: isUpright ? [frequencyAt(plane, y), frequencyAt(plane, toY)] : undefined,
      });
    },
  };
}

/** Follows the drags that `gripAt` takes on. Returns a test of whether one is under way. */
export function followDrags(
  canvas: HTMLElement,
  gripAt: (event: PointerEvent) => Grip | undefined,
  onClick?: (event: PointerEvent) => void,
): () => boolean {
  let press: { grip: Grip | undefined; x: number; y: number; moved: boolean } | undefined;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    press = { grip: gripAt(event), x: event.offsetX, y: event.offsetY, moved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    canvas.style.cursor = (press ? press.grip : gripAt(event))?.look ?? (press ? "grabbing" : "grab");
    if (!press) return;
    press.moved ||= Math.hypot(event.offsetX - press.x, event.offsetY - press.y) >= REACH;
    if (press.moved) press.grip?.move(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (press && !press.moved) onClick?.(event);
  });
  canvas.addEventListener("lostpointercapture", () => {
    press = undefined;
  });
  return () => press?.grip !== undefined;
}
