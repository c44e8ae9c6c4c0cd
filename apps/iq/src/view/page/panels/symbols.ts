import { byId } from "@bin/app-kit/dom";
import { formatCount } from "../../../cli/wording.js";
import { LIMITS, type SYMBOL_SOURCES, type Symbols } from "../../protocol/messages.js";
import { hint } from "../base/dom.js";
import { Latest } from "../base/latest.js";
import { askJson } from "../base/server.js";
import { state, watch } from "../base/state.js";
import { rowView } from "./bit-row.js";
import { bindChoice } from "./choices.js";

const SOURCES: Record<(typeof SYMBOL_SOURCES)[number], string> = {
  auto: "Auto",
  amplitude: "By amplitude",
  frequency: "By frequency",
};
const ONES = { amplitude: "The higher amplitude is 1.", frequency: "The higher frequency is 1." };

/** A bit for each symbol between the time cursors, in the band that the traces show. */
export function showSymbols(): void {
  bindChoice("symbolsBy", SOURCES);
  const panel = byId("symbol-bits");
  const tell = (message: string) => panel.replaceChildren(hint(message));
  const latest = new Latest("Reading bits", tell);
  let asked = "";
  watch(["timeCursors", "symbols", "symbolsBy", "selection", "view"], () => {
    const { timeCursors = [0, 0], symbols, symbolsBy: by, selection, view } = state;
    const [start, end] = [Math.round(Math.min(...timeCursors)), Math.round(Math.max(...timeCursors))];
    const { low, high } = selection ?? view;
    const query = { start, end, low, high, symbols, by };
    if (JSON.stringify(query) === asked) return;
    asked = JSON.stringify(query);
    const isShown = symbols > 1 && end > start;
    byId("symbols-section").hidden = !isShown;
    if (!isShown || symbols > Math.min(LIMITS.symbols, end - start)) {
      latest.stop();
      return tell(`At most ${formatCount(Math.min(LIMITS.symbols, end - start), "symbol")} can be read here.`);
    }
    latest.run(async (signal) => {
      const { by, bits, doubtful } = await askJson<Symbols>("symbols", query, signal);
      const doubt = `${formatCount(doubtful, "symbol")} of them fell between the two levels. Check the cursors and the count.`;
      panel.replaceChildren(...rowView(bits), hint(doubtful > 0 ? `${ONES[by]} ${doubt}` : ONES[by]));
    });
  });
}
