import { byId, say } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { capture } from "../base/capture.js";
import { bandwidthText, durationText, withPrefix } from "../base/figures.js";
import { type Pair, state, update, watch } from "../base/state.js";

export const clearCursors = (): void => update({ timeCursors: undefined, frequencyCursors: undefined });

const distance = (pair: Pair | undefined) => pair && Math.abs(pair[1] - pair[0]);

function rateText(samples: number, symbols: number): string {
  const { sampleRate } = capture;
  if (sampleRate) return withPrefix((symbols * sampleRate) / samples, "Bd");
  const each = samples / symbols;
  return `${each >= 1000 ? formatCount(Math.round(each)) : Number(each.toPrecision(4))} samples each`;
}

export function showCursors(): void {
  const input = byId<HTMLInputElement>("symbols");
  input.addEventListener("input", () => {
    if (input.value && input.validity.valid) update({ symbols: input.valueAsNumber });
  });
  byId("clear-cursors").addEventListener("click", clearCursors);
  watch(["timeCursors", "frequencyCursors", "symbols"], () => {
    const { symbols } = state;
    const [samples, cycles] = [distance(state.timeCursors), distance(state.frequencyCursors)];
    const isShown = samples !== undefined || cycles !== undefined;
    byId("cursors").hidden = !isShown;
    byId("traces-hint").hidden = isShown;
    byId("symbols-field").hidden = !samples;
    if (input.valueAsNumber !== symbols) input.valueAsNumber = symbols;
    byId("symbols-word").textContent = symbols === 1 ? "symbol" : "symbols";
    say(byId("cursor-time"), samples === undefined ? undefined : durationText(samples));
    say(byId("cursor-rate"), samples ? rateText(samples, symbols) : undefined);
    say(byId("cursor-band"), cycles === undefined ? undefined : `${bandwidthText(cycles)} apart`);
  });
}
