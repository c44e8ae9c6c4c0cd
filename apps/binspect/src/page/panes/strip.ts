// A map of all the bytes in the hex view: their large parts, what is unread, and what is in view.

import { byId, make } from "@bin/app-kit/dom";
import { offsetText } from "../../base/words.js";
import type { Range, Stretch } from "../../tree/messages.js";
import { act, bytesAt, chooseBytes } from "../base/actions.js";
import { ask } from "../base/backend.js";
import { report, shownSource, state, update, watch } from "../base/state.js";

const strip = byId("strip");
let stretches: readonly Stretch[] = [];

function placed(box: HTMLElement, { start, end }: Range): HTMLElement {
  const { size } = shownSource();
  const [left, right] = [start, end].map((edge) => (100 * Math.min(edge, size)) / (size || 1)) as [number, number];
  Object.assign(box.style, { left: `min(${left}%, 100% - 3px)`, width: `${right - left}%` });
  return box;
}

function drawStretches(): void {
  const owner = shownSource().owner?.path ?? "";
  const boxes = stretches.map((stretch, index) => {
    const { path, start, end } = stretch;
    const room = (strip.clientWidth * (end - start)) / shownSource().size / 7 - 1;
    const name = path === undefined ? "unread" : path.slice(owner.length).replace(/^\./, "");
    const label = [name, ...[-2, -1].map((count) => name.split(".").slice(count).join("."))].find(
      ({ length }) => length <= room,
    );
    return placed(make(path === undefined ? "div.unread" : `div.shade-${index % 3}`, label), stretch);
  });
  byId("stretches").replaceChildren(...boxes);
}

function drawMarks(): void {
  const { outline, chosen } = state;
  const { source } = shownSource();
  const fault = outline?.failed?.fault?.place;
  byId("strip-marks").replaceChildren(
    ...(chosen?.path && chosen.place.source === source ? [placed(make("div.chosen"), chosen.place)] : []),
    ...((source === "" && outline?.changes?.ranges) || []).map((range) => placed(make("div.changed"), range)),
    ...(fault?.source === source ? [placed(make("div.fault"), fault)] : []),
  );
}

/** It has the backend follow pointers until all are known. Only then is it known which bytes are unread. */
async function load(onMapped: () => void): Promise<void> {
  const { sources } = state;
  strip.ariaBusy = "true";
  for (;;) {
    const answer = await ask("strip", { source: shownSource().source });
    if (sources !== state.sources) return;
    stretches = answer ?? [];
    drawStretches();
    if (!answer) continue;
    strip.ariaBusy = "false";
    onMapped();
    return;
  }
}

export function startStrip(hex: { reload(): void; scrollTo(offset: number): void }): void {
  watch(["sources"], () => void load(hex.reload).catch(report));
  watch(["sources", "chosen"], drawMarks);
  watch(["inView"], () => placed(byId("strip-view"), { start: state.inView[0], end: state.inView[1] }));
  new ResizeObserver(drawStretches).observe(strip);

  function offsetAt({ clientX }: MouseEvent): number {
    const { left, width } = strip.getBoundingClientRect();
    const { size } = shownSource();
    return Math.max(Math.min(Math.floor((size * (clientX - left)) / width), size - 1), 0);
  }
  strip.addEventListener("pointerdown", (event) => strip.setPointerCapture(event.pointerId));
  strip.addEventListener("pointermove", (event) => {
    const offset = offsetAt(event);
    const stretch = stretches.find(({ end }) => end > offset);
    update({ readout: `0x${offsetText(offset)}${stretch ? `  ·  ${stretch.path ?? "unread"}` : ""}` });
    if (event.buttons > 0) hex.scrollTo(offset);
  });
  strip.addEventListener("pointerleave", () => update({ readout: "" }));
  strip.addEventListener("click", (event) => act(() => chooseBytes(bytesAt(offsetAt(event)))));
}
