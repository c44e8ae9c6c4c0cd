import { byId } from "@bin/app-kit/dom";
import { asSelection, pan, setView, zoomFrequency, zoomTime, zoomToSelection } from "../base/areas.js";
import { WHOLE } from "../base/capture.js";
import { scaleFft } from "../base/fft.js";
import { returnToNow } from "../base/following.js";
import { state, update } from "../base/state.js";
import { clearCursors } from "./cursors.js";
import { stopListening } from "./live-sound.js";
import { burstList } from "./marks.js";

const STEP = 0.2;
const help = byId<HTMLDialogElement>("help");

function placeCursors(): void {
  const { start, end } = state.view;
  update({ isFollowing: false, timeCursors: [start + (end - start) / 3, end - (end - start) / 3] });
}

const KEYS = new Map<string, (shifted: boolean) => void>([
  ["arrowleft", (shifted) => pan(shifted ? -1 : -STEP, 0)],
  ["arrowright", (shifted) => pan(shifted ? 1 : STEP, 0)],
  ["arrowup", (shifted) => (shifted ? zoomFrequency(2) : pan(0, STEP))],
  ["arrowdown", (shifted) => (shifted ? zoomFrequency(1 / 2) : pan(0, -STEP))],
  ["+", () => zoomTime(2)],
  ["=", () => zoomTime(2)],
  ["-", () => zoomTime(1 / 2)],
  ["0", () => setView(WHOLE)],
  ["z", zoomToSelection],
  ["a", () => update({ isFollowing: false, selection: asSelection(state.view) })],
  ["c", placeCursors],
  ["n", () => burstList.step(1)],
  ["p", () => burstList.step(-1)],
  ["l", () => returnToNow()],
  ["end", () => returnToNow()],
  ["m", stopListening],
  ["[", () => scaleFft(1 / 2)],
  ["]", () => scaleFft(2)],
  ["escape", () => (state.timeCursors || state.frequencyCursors ? clearCursors() : update({ selection: undefined }))],
  ["?", () => help.showModal()],
]);

/** A control keeps the keys that it has a use for. */
function isForControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof HTMLElement) || key === "Escape") return false;
  return (
    target.matches("[type=number], [type=text]") ||
    (key.startsWith("Arrow") && target.matches("select, audio, #divider, [type=range], [type=radio]"))
  );
}

export function followKeys(): void {
  byId("help-button").addEventListener("click", () => help.showModal());
  byId("help-close").addEventListener("click", () => help.close());
  addEventListener("keydown", (event) => {
    const action = KEYS.get(event.key.toLowerCase());
    // Many keyboards need AltGr for brackets, which Windows reports as Ctrl and Alt.
    const isShortcut = (event.ctrlKey || event.altKey || event.metaKey) && !(event.altKey && "[]".includes(event.key));
    if (!action || isShortcut || help.open || isForControl(event)) return;
    event.preventDefault();
    action(event.shiftKey);
  });
  // After a click on a chart or a radio button, the arrow keys are for the view again.
  addEventListener("click", ({ target, detail }) => {
    const isClick = detail > 0 && target instanceof HTMLElement && target.matches("[type=radio]");
    if (isClick) target.blur();
  });
  for (const canvas of document.querySelectorAll("canvas")) {
    canvas.addEventListener("pointerdown", () => (document.activeElement as HTMLElement | null)?.blur());
  }
}
