import { pointer, select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { pan, zoomFrequency, zoomTime } from "../base/areas.js";
import { state } from "../base/state.js";
import type { Plane } from "./plane.js";

/** How far a wheel has turned, in pixels. Firefox may count lines. */
const turned = (delta: number, { deltaMode }: WheelEvent) => delta * (deltaMode === 0 ? 1 : 25);
const ZOOM_PER_PIXEL = 0.004;

/**
 * Pans and zooms the view by wheel, drag and pinch. d3-zoom reads the gestures. Its one scale cannot hold two axes, so
 * only its change from event to event is used.
 */
export function followZooms(canvas: HTMLElement, planeNow: () => Plane, isBusy: () => boolean, hasFrequency: boolean) {
  let last = zoomIdentity;
  let onFrequencyAxis = false;

  // A sideways swipe pans. With Shift, some systems turn the wheel sideways, and that zooms in frequency.
  function takesWheel(event: WheelEvent): boolean {
    const { deltaX, deltaY, shiftKey, offsetY } = event;
    if (shiftKey && hasFrequency) {
      zoomFrequency(2 ** (-turned(deltaY || deltaX, event) * ZOOM_PER_PIXEL), planeNow().y.invert(offsetY));
    } else if (Math.abs(deltaX) > Math.abs(deltaY)) pan(turned(deltaX, event) / planeNow().box.width, 0);
    else return false;
    event.preventDefault();
    return true;
  }

  function follow({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>): void {
    const { area, box, x, y } = planeNow();
    const factor = transform.k / last.k;
    const [right, down] = [transform.x - factor * last.x, transform.y - factor * last.y];
    last = transform;
    if (factor === 1) {
      if (sourceEvent?.type !== "wheel")
        pan(onFrequencyAxis ? 0 : -right / box.width, hasFrequency ? down / box.height : 0);
    } else if (onFrequencyAxis) zoomFrequency(factor, y.invert(down / (1 - factor)));
    // The traces may show less than the view. Zooming in on them starts from what they show.
    else zoomTime(factor, x.invert(right / (1 - factor)), factor > 1 ? area : state.view);
  }

  const behaviour = zoom<HTMLElement, unknown>()
    .scaleExtent([1e-10, 1e10])
    .wheelDelta(
      (event) => -turned(event.deltaY, event) * ZOOM_PER_PIXEL * (event.ctrlKey && Math.abs(event.deltaY) < 50 ? 5 : 1),
    )
    .filter((event) =>
      event.type === "wheel" ? !takesWheel(event) : event.type !== "dblclick" && !event.button && !isBusy(),
    )
    .on("start", ({ sourceEvent }) => {
      onFrequencyAxis = hasFrequency && pointer(sourceEvent.touches?.[0] ?? sourceEvent, canvas)[0] < planeNow().box.x;
    })
    .on("zoom", follow)
    .on("end", () => {
      last = zoomIdentity;
      select(canvas).property("__zoom", zoomIdentity);
    });
  select(canvas).call(behaviour).on("dblclick.zoom", null);
}
