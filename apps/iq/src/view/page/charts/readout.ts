import { byId, make } from "@bin/app-kit/dom";
import { state, update, watch } from "../base/state.js";
import { holds, type Plane } from "./plane.js";

const HINT = "Scroll to zoom  ·  drag to pan  ·  Shift-drag to select";
const TOUCH_HINT = "Pinch to zoom  ·  drag to pan";

export function showReadout(text: string | undefined): void {
  const readout = byId("readout");
  readout.textContent = text ?? (matchMedia("(hover: none), (max-width: 620px)").matches ? TOUCH_HINT : HINT);
  readout.classList.toggle("hint", text === undefined);
}

/** Marks the pointer's time on a chart. It is an element, so that moving it does not draw the chart again. */
function showHairline(canvas: HTMLElement, planeNow: () => Plane): void {
  const line = make("div.hairline");
  canvas.after(line);
  watch(["pointer", "view"], () => {
    const { box, x } = planeNow();
    const at = x(state.pointer ?? -Infinity);
    line.hidden = !holds(box, at, box.y);
    Object.assign(line.style, { left: `${Math.floor(at)}px`, top: `${box.y}px`, height: `${box.height}px` });
  });
}

/** Tells what is under the pointer. Returns a function to call when the chart changes beneath it. */
export function followPointer(
  canvas: HTMLElement,
  planeNow: () => Plane,
  describe: (plane: Plane, sample: number, y: number) => string,
): () => void {
  let place: { x: number; y: number } | undefined;
  function refresh() {
    const plane = planeNow();
    const sample = place && holds(plane.box, place.x, place.y) ? plane.x.invert(place.x) : undefined;
    showReadout(sample === undefined ? undefined : describe(plane, sample, place!.y));
    if (sample !== state.pointer) update({ pointer: sample });
  }
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    place = { x: offsetX, y: offsetY };
    refresh();
  });
  canvas.addEventListener("pointerleave", () => {
    place = undefined;
    refresh();
  });
  showReadout(undefined);
  showHairline(canvas, planeNow);
  return () => place && refresh();
}
