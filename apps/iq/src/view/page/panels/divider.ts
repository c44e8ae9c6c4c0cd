import { byId } from "@bin/app-kit/dom";
import { clamp } from "../base/areas.js";
import { INITIAL, SHARES, state, update, watch } from "../base/state.js";

const KEY_STEP = 0.05;

const setShare = (share: number) => update({ tracesShare: Number(clamp(share, ...SHARES).toFixed(3)) });

/** The bar that shares the height between the spectrogram and the traces. */
export function showDivider(): void {
  const divider = byId("divider");
  let press: { y: number; share: number; height: number } | undefined;
  divider.addEventListener("pointerdown", ({ pointerId, clientY }) => {
    divider.setPointerCapture(pointerId);
    const height = byId("spectrogram").clientHeight + byId("traces").clientHeight;
    press = { y: clientY, share: state.tracesShare, height };
  });
  divider.addEventListener(
    "pointermove",
    ({ clientY }) => press && setShare(press.share + (press.y - clientY) / press.height),
  );
  divider.addEventListener("lostpointercapture", () => {
    press = undefined;
  });
  divider.addEventListener("dblclick", () => setShare(INITIAL.tracesShare));
  divider.addEventListener("keydown", (event) => {
    const step = { ArrowUp: KEY_STEP, ArrowDown: -KEY_STEP }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    setShare(state.tracesShare + step);
  });
  watch(["tracesShare"], () => {
    document.body.style.setProperty("--traces", String(state.tracesShare));
    divider.ariaValueNow = String(Math.round(100 * state.tracesShare));
  });
}
