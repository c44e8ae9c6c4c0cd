import { byId } from "@bin/app-kit/dom";
import { zoomToSelection } from "../base/areas.js";
import { fillFacts } from "../base/dom.js";
import { bandwidthText, durationText, frequencyText, timeText } from "../base/figures.js";
import { state, TABS, update, watch } from "../base/state.js";
import { bindChoice } from "./choices.js";

export function showSelection(): void {
  bindChoice("tab");
  byId("zoom-selection").addEventListener("click", zoomToSelection);
  byId("clear-selection").addEventListener("click", () => update({ selection: undefined }));
  watch(["tab"], () => {
    for (const tab of TABS) byId(`${tab}-tab`).hidden = tab !== state.tab;
  });
  watch(["selection"], () => {
    const { selection } = state;
    byId("no-selection").hidden = selection !== undefined;
    for (const id of ["selection", "selection-actions"]) byId(id).hidden = selection === undefined;
    if (!selection) return;
    const { start, end, low, high } = selection;
    fillFacts(byId("selection-facts"), [
      ["Span", durationText(end - start), `from ${timeText(start, (end - start) / 200)}`],
      ["Band", bandwidthText(high - low), `at ${frequencyText((low + high) / 2, start, (high - low) / 50)}`],
    ]);
  });
}
