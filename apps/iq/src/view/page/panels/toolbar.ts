import { byId } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { setView, zoomTime } from "../base/areas.js";
import { WHOLE } from "../base/capture.js";
import { FFT_SIZES } from "../base/fft.js";
import { LANES, state, update, watch } from "../base/state.js";
import { RAMP } from "../charts/colour-bar.js";
import { bindChoice } from "./choices.js";

function showFft(): void {
  const select = byId<HTMLSelectElement>("fft");
  const automatic = new Option("Auto", "");
  select.append(automatic, ...FFT_SIZES.map((size) => new Option(formatCount(size), String(size))));
  select.addEventListener("change", () => update({ fft: Number(select.value) || undefined }));
  watch(["fft", "shownFft"], () => {
    automatic.text = state.fft ? "Auto" : `Auto (${formatCount(state.shownFft)})`;
    select.value = String(state.fft ?? "");
  });
}

function showLimits(): void {
  const [lower, upper] = [byId<HTMLInputElement>("limit-low"), byId<HTMLInputElement>("limit-high")];
  const automatic = byId("limits-auto");
  lower.addEventListener("input", () => {
    update({ limits: [lower.valueAsNumber, Math.max(upper.valueAsNumber, lower.valueAsNumber + 1)] });
  });
  upper.addEventListener("input", () => {
    update({ limits: [Math.min(lower.valueAsNumber, upper.valueAsNumber - 1), upper.valueAsNumber] });
  });
  automatic.addEventListener("click", () => update({ limits: state.limits ? undefined : state.shownLimits }));

  // Floats can lie far outside full scale. The track grows to hold them, but not under the user's hand.
  let [min, max] = [-120, 10];
  watch(["limits", "shownLimits"], () => {
    const [low, high] = state.shownLimits;
    if (low < min - 1) min = low - 20;
    if (high > max + 1) max = high + 20;
    Object.assign(lower, { min, max, value: low, title: `${low} dBFS` });
    Object.assign(upper, { min, max, value: high, title: `${high} dBFS` });
    const stops = RAMP.map((colour, step) => {
      const decibels = low + ((high - low) * step) / (RAMP.length - 1);
      return `${colour} ${(100 * (decibels - min)) / (max - min)}%`;
    });
    byId("limits").style.setProperty("--ramp", `linear-gradient(to right, ${stops.join()})`);
    automatic.setAttribute("aria-pressed", String(!state.limits));
  });
}

function showLanes(): void {
  const group = byId("lanes");
  const boxes = [...group.querySelectorAll("input")];
  group.addEventListener("change", () => {
    const lanes = LANES.filter((lane) => boxes.some(({ value, checked }) => checked && value === lane));
    update({ lanes: lanes.length > 0 ? lanes : [...LANES] });
  });
  watch(["lanes"], () => {
    for (const box of boxes) box.checked = state.lanes.some((lane) => lane === box.value);
  });
}

export function showToolbar(): void {
  bindChoice("tool");
  byId("zoom-in").addEventListener("click", () => zoomTime(2));
  byId("zoom-out").addEventListener("click", () => zoomTime(1 / 2));
  byId("zoom-all").addEventListener("click", () => setView(WHOLE));
  showFft();
  showLimits();
  showLanes();
}
